package io.github.resourcestore.support;

import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

/** What a store allows, whatever its back end. Immutable. */
public final class StoreSettings {

    /** Writable, with whole-file reads of up to 256 MB. */
    public static final StoreSettings DEFAULTS = new StoreSettings(false, DataSize.ofMegabytes(256), "resource-store");

    final boolean readOnly;
    final DataSize maxReadSize;
    final String propertyPrefix;

    private StoreSettings(boolean readOnly, DataSize maxReadSize, String propertyPrefix) {
        this.readOnly = readOnly;
        this.maxReadSize = maxReadSize;
        this.propertyPrefix = propertyPrefix;
    }

    /** Sets whether the store refuses every change. */
    public StoreSettings withReadOnly(boolean readOnly) {
        return new StoreSettings(readOnly, maxReadSize, propertyPrefix);
    }

    /**
     * Sets the cap on whole-file reads. Streams have none.
     *
     * @throws IllegalArgumentException if the size is negative
     */
    public StoreSettings withMaxReadSize(DataSize maxReadSize) {
        Assert.isTrue(!maxReadSize.isNegative(), () -> propertyPrefix + ".max-read-size must not be negative");
        return new StoreSettings(readOnly, maxReadSize, propertyPrefix);
    }

    /** Sets the prefix of the properties that these settings came from, so that errors can name the one to change. */
    public StoreSettings withPropertyPrefix(String propertyPrefix) {
        return new StoreSettings(readOnly, maxReadSize, propertyPrefix);
    }
}
