package io.github.resourcestore.internal;

import java.io.Closeable;
import java.io.InterruptedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/** A reentrant lock for each key. It uses no memory for a key that is not in use. */
public final class KeyedLock {
    private final Map<Object, Turn> turns = new ConcurrentHashMap<>();

    /**
     * Locks a key, and returns the handle that the same thread must close to unlock it. An interrupted thread still
     * gets a lock that is free.
     */
    public Closeable take(Object key) throws InterruptedIOException {
        Turn turn = enter(key);
        try {
            if (!turn.lock.tryLock()) {
                turn.lock.lockInterruptibly();
            }
        } catch (InterruptedException ex) {
            leave(key, turn);
            throw Interrupts.failure();
        }
        return () -> unlock(key, turn);
    }

    /** Like {@link #take}, for a step that an interrupt must not prevent, such as a rollback. */
    public Closeable takeUninterruptibly(Object key) {
        Turn turn = enter(key);
        turn.lock.lock();
        return () -> unlock(key, turn);
    }

    private Turn enter(Object key) {
        return turns.compute(key, (same, known) -> {
            Turn turn = known != null ? known : new Turn();
            turn.users++;
            return turn;
        });
    }

    private void unlock(Object key, Turn turn) {
        turn.lock.unlock();
        leave(key, turn);
    }

    private void leave(Object key, Turn turn) {
        turns.compute(key, (same, known) -> --turn.users == 0 ? null : turn);
    }

    private static final class Turn {
        final ReentrantLock lock = new ReentrantLock();

        /** How many threads hold the lock or wait for it. Guarded by the map's {@code compute} for the key. */
        int users;
    }
}
