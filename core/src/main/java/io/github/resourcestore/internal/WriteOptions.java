package io.github.resourcestore.internal;

import io.github.resourcestore.WriteOption;
import java.util.Set;

/** Questions about a write's options that are not worth a public method. */
public final class WriteOptions {
    private WriteOptions() {}

    /** Whether the write replaces whatever is there: it has no condition, and does not append. */
    public static boolean areUnconditional(Set<WriteOption> options) {
        return options.isEmpty()
                || options.stream().allMatch(option -> option.metadataEntry().isPresent());
    }
}
