package io.github.resourcestore.test.internal.spring;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a test class asks of its context's stores.
 *
 * @param seeds the folders to load
 * @param mounts the folders to mount
 * @param testCode in a slice, where the test's classes come from; otherwise null
 */
record StoreSetUp(
        List<String> seeds, List<String> mounts, @Nullable String testCode) {

    static final String BEAN_NAME = StoreSetUp.class.getName();
    static final StoreSetUp NONE = new StoreSetUp(List.of(), List.of(), null);

    /** The store that a seed names, or empty for the primary one. */
    static String storeOfSeed(String seed) {
        return seed.matches("[^:/=$]+=.*") ? seed.substring(0, seed.indexOf('=')) : "";
    }

    static String locationOfSeed(String seed) {
        String store = storeOfSeed(seed);
        return store.isEmpty() ? seed : seed.substring(store.length() + 1);
    }
}
