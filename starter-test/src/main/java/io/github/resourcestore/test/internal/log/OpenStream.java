package io.github.resourcestore.test.internal.log;

import org.jspecify.annotations.Nullable;

/** A stream that its caller has yet to close, with the stack trace of its opening and a way to release it. */
public final class OpenStream {

    private final LogEntry operation;
    private final AutoCloseable release;
    private final @Nullable Throwable opening;
    private volatile Thread user = Thread.currentThread();

    public OpenStream(LogEntry operation, AutoCloseable release, boolean withStack) {
        this.opening = withStack ? new Throwable("The stream was opened here") : null;
        this.operation = operation;
        this.release = release;
    }

    public LogEntry operation() {
        return operation;
    }

    public Throwable opening() {
        return opening != null ? opening : new Throwable("The stream is still being read or written");
    }

    public void noteUse() {
        user = Thread.currentThread();
    }

    /** Whether another live thread used the stream last, and so may be about to close it. */
    boolean isInOtherHands() {
        Thread last = user;
        return !last.equals(Thread.currentThread()) && last.isAlive();
    }

    public void release() throws Exception {
        release.close();
    }
}
