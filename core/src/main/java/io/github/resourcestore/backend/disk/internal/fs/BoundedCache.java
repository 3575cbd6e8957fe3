package io.github.resourcestore.backend.disk.internal.fs;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A thread-safe cache for values that can be computed again. When it is full, it evicts everything. */
public final class BoundedCache<K, V> {
    private final Map<K, V> values = new ConcurrentHashMap<>();
    private final int capacity;

    public BoundedCache(int capacity) {
        this.capacity = capacity;
    }

    public @Nullable V get(K key) {
        return values.get(key);
    }

    public void put(K key, V value) {
        if (values.size() >= capacity) {
            values.clear();
        }
        values.put(key, value);
    }

    public void remove(K key) {
        values.remove(key);
    }
}
