package io.github.resourcestore.s3.internal.config;

import io.github.resourcestore.autoconfigure.internal.properties.PropertyKeys;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;

/** What a native image must keep for the check of property names. The SDK brings its own metadata. */
public final class S3Hints implements RuntimeHintsRegistrar {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
        PropertyKeys.registerHints(hints, S3Properties.class);
    }
}
