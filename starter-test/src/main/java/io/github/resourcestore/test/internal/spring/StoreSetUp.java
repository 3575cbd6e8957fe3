package io.github.resourcestore.test.internal.spring;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a test class's annotations ask of its context's stores.
 *
 * @param seeds the folders to load
 * @param mounts the folders to mount
 * @param testCode in a slice, the code source of the test class, which tells test beans from others; otherwise null
 */
record StoreSetUp(
        List<String> seeds, List<String> mounts, @Nullable String testCode) {

    static final String BEAN_NAME = StoreSetUp.class.getName();
    static final StoreSetUp NONE = new StoreSetUp(List.of(), List.of(), null);

    /** Returns the name of the store that a seed starts with, or {@code ""} for the primary store. */
    static String storeOfSeed(String seed) {
        return seed.matches("[^:/=$]+=.*") ? seed.substring(0, seed.indexOf('=')) : "";
    }

    static String locationOfSeed(String seed) {
        String store = storeOfSeed(seed);
        return store.isEmpty() ? seed : seed.substring(store.length() + 1);
    }
}
