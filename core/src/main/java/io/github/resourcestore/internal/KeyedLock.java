package io.github.resourcestore.internal;

import java.io.Closeable;
import java.io.InterruptedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** Lets the threads that work on one key take turns. It holds nothing for a key that is not in use. Not reentrant. */
public final class KeyedLock {

    private final Map<Object, CountDownLatch> taken = new ConcurrentHashMap<>();

    /** Waits for the key, and returns what gives it up. */
    public Closeable take(Object key) throws InterruptedIOException {
        CountDownLatch done = new CountDownLatch(1);
        try {
            for (CountDownLatch other = taken.putIfAbsent(key, done);
                    other != null;
                    other = taken.putIfAbsent(key, done)) {
                other.await();
            }
        } catch (InterruptedException ex) {
            throw Interrupts.failure();
        }
        return () -> {
            taken.remove(key, done);
            done.countDown();
        };
    }
}
