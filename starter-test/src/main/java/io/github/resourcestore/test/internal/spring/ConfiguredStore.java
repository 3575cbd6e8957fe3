package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.support.StoreSettings;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

/** The properties of a real store that its test store keeps, so that a test is no more lenient than production. */
record ConfiguredStore(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("") String location,
        boolean readOnly,
        @Nullable DataSize maxReadSize,
        @DefaultValue Map<String, ConfiguredStore> stores) {

    static ConfiguredStore bind(Environment environment) {
        return Binder.get(environment).bindOrCreate("resource-store", ConfiguredStore.class);
    }

    StoreSettings settings(String prefix) {
        boolean unwritable = readOnly || location.strip().matches("(?is)(classpath\\*?|jar):.*");
        StoreSettings settings =
                StoreSettings.DEFAULTS.withPropertyPrefix(prefix).withReadOnly(unwritable);
        return maxReadSize == null ? settings : settings.withMaxReadSize(maxReadSize);
    }
}
