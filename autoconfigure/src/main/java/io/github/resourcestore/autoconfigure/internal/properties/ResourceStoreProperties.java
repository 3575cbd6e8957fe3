package io.github.resourcestore.autoconfigure.internal.properties;

import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The {@code resource-store.*} properties.
 *
 * @param enabled Whether to configure any store.
 * @param location Where the default store keeps its files: a folder, classpath:, memory:, s3://bucket/prefix, or any
 *     protocol that the ResourceLoader knows.
 * @param readOnly Whether the default store refuses every change.
 * @param sync Whether a write to disk waits until the file and its directory are on the device.
 * @param maxReadSize Largest file that may be read whole. Streams have no limit.
 * @param stores Further stores, each injected with its name as the qualifier.
 */
@ConfigurationProperties(ResourceStoreProperties.PREFIX)
public record ResourceStoreProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("file:./storage") String location,
        @DefaultValue("false") boolean readOnly,
        @DefaultValue("true") boolean sync,
        @DefaultValue("256MB") DataSize maxReadSize,
        @DefaultValue Map<String, StoreProperties> stores) {

    public static final String PREFIX = "resource-store";

    public StoreProperties defaultStore() {
        return new StoreProperties(location, readOnly, sync, maxReadSize);
    }
}
