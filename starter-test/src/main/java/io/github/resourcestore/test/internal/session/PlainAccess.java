package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.test.internal.fault.FaultTriggers;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.log.OperationLog;
import io.github.resourcestore.test.internal.recording.OperationCapture;
import io.github.resourcestore.test.internal.recording.PlainWrite;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a mount needs of a session, to make the plain file API's calls part of it. */
public final class PlainAccess {

    private final BackendChain chain;

    PlainAccess(BackendChain chain) {
        this.chain = chain;
    }

    /** Logs an operation, unless a sweep's check makes it, and fires the faults at its start. */
    public OperationCapture start(LogEntry operation) throws IOException {
        operation.notePlain();
        return chain.isObserved()
                ? chain.capturing().start(operation)
                : new OperationCapture(operation, FaultTriggers.NONE, new OperationLog(), false);
    }

    /** Whether a bean is starting, so that a stream which it opens may be meant for its whole life. */
    public boolean isForABean() {
        return chain.isStartingUp();
    }

    public boolean emulatesWindows() {
        return chain.emulatesWindows();
    }

    public Optional<String> whyMissing(StorePath path) {
        return chain.whyMissing(path);
    }

    /** What an answer gives for a path, or null. */
    public byte @Nullable [] answer(StorePath path, boolean useUp) throws IOException {
        return chain.answers().contentOf(path, useUp);
    }

    /** Makes an answered file a stored one, before the system works on it. */
    public void storeAnswer(StorePath path) throws IOException {
        byte[] content = answer(path, false);
        if (content != null) {
            chain.answers().write(path, content, WriteMode.REPLACE);
        }
    }

    /** A file was written or deleted, or a directory has lost all its files. */
    public void changed(StorePath path, boolean directory) throws IOException {
        chain.answers().end(path);
        chain.changed(path, directory);
    }

    /** A folder was made, or an attribute was set. */
    public void touched(StorePath path) throws IOException {
        chain.touched(path);
    }

    /** The capacity, or {@code Long.MAX_VALUE}. */
    public long totalSpace() {
        return chain.capacity().limit();
    }

    public long freeSpace() throws IOException {
        return chain.capacity().room();
    }

    /** A file came to a path whole. */
    public void arrived(StorePath path) throws IOException {
        changed(path, false);
        chain.recorder().recordArrival(path);
    }

    public PlainWrite beginVersion(StorePath path, WriteMode mode, boolean keepsContent) throws IOException {
        ResourceInfo before = keepsContent ? chain.answers().stat(path).orElse(null) : null;
        return new PlainWrite(chain.recorder(), chain.history(), before, mode.appends());
    }

    public void requireRoom(long size) throws IOException {
        chain.capacity().requireRoom(size);
    }

    /** By how much the files exceed the capacity, now that one has been written to. */
    public long excessAfterWriting(StorePath path) throws IOException {
        return chain.capacity().excessAfterWriting(path);
    }
}
