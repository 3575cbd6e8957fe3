package io.github.resourcestore.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Closeable;
import java.io.InterruptedIOException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class KeyedLockTest {
    private final KeyedLock locks = new KeyedLock();

    /** Takes a key on a thread that has been interrupted, and returns once that has got it, given up or begun to wait. */
    private FutureTask<Boolean> interrupted(IoSupplier<Closeable> take) {
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            Thread.currentThread().interrupt();
            take.get().close();
            return Thread.interrupted();
        });
        Thread thread = new Thread(task);
        thread.start();
        while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
        }
        return task;
    }

    @Test
    void onlyAWaitForTheSameKeyCanBeInterrupted() throws Exception {
        try (Closeable held = locks.take("a")) {
            assertThat(interrupted(() -> locks.take("b")).get()).isTrue();
            assertThatThrownBy(interrupted(() -> locks.take("a"))::get)
                    .hasCauseInstanceOf(InterruptedIOException.class);
        }
        assertThat(interrupted(() -> locks.take("a")).get()).isTrue();
    }

    @Test
    void anUninterruptibleWaitLastsUntilTheOutermostHolderLetsGo() throws Exception {
        FutureTask<Boolean> waiter;
        try (Closeable outer = locks.take("a")) {
            locks.take("a").close();
            waiter = interrupted(() -> locks.takeUninterruptibly("a"));
            assertThat(waiter).isNotDone();
        }
        assertThat(waiter.get()).isTrue();
    }
}
