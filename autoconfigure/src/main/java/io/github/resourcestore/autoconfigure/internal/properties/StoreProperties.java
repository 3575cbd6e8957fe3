package io.github.resourcestore.autoconfigure.internal.properties;

import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * One named store. It inherits nothing from the default store.
 *
 * @param location Where the store keeps its files. Required.
 * @param readOnly Whether the store refuses every change.
 * @param sync Whether a write to disk waits until the file and its directory are on the device.
 * @param maxReadSize Largest file that may be read whole. Streams have no limit.
 */
public record StoreProperties(
        @DefaultValue("") String location,
        @DefaultValue("false") boolean readOnly,
        @DefaultValue("true") boolean sync,
        @DefaultValue("256MB") DataSize maxReadSize) {}
