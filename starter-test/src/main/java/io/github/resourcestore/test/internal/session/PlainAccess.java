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

/**
 * The part of a session that a mount uses, so that calls of the plain file API ({@code java.io} and {@code java.nio})
 * are logged, faulted and counted like the store's own.
 */
public final class PlainAccess {

    private final BackendChain chain;

    PlainAccess(BackendChain chain) {
        this.chain = chain;
    }

    /**
     * Starts capturing an operation, and fires the faults at its start. One that a sweep's check makes is neither
     * logged nor faulted.
     */
    public OperationCapture start(LogEntry operation) throws IOException {
        operation.notePlain();
        return chain.isObserved()
                ? chain.capturing().start(operation)
                : new OperationCapture(operation, FaultTriggers.NONE, new OperationLog(), false);
    }

    /** Whether the caller is a bean that is starting. A stream that it opens may be meant to stay open for life. */
    public boolean isForABean() {
        return chain.isStartingUp();
    }

    public boolean emulatesWindows() {
        return chain.emulatesWindows();
    }

    public Optional<String> whyMissing(StorePath path) {
        return chain.whyMissing(path);
    }

    /**
     * Returns the content that {@code givenAnswer} gives a path, or null if it gives none.
     *
     * @param useUp true for a read; false to look ahead, so that the next read gets the same content
     */
    public byte @Nullable [] answer(StorePath path, boolean useUp) throws IOException {
        return chain.answers().contentOf(path, useUp);
    }

    /** Turns a file of {@code givenAnswer} into a stored one, so that the operating system can work on it. */
    public void storeAnswer(StorePath path) throws IOException {
        byte[] content = answer(path, false);
        if (content != null) {
            chain.answers().write(path, content, WriteMode.REPLACE);
        }
    }

    /** Notes that a file was written or deleted or, if {@code directory} is true, that all files below it are gone. */
    public void changed(StorePath path, boolean directory) throws IOException {
        chain.answers().end(path);
        chain.changed(path, directory);
    }

    /** Notes that a folder was made or an attribute was set. */
    public void touched(StorePath path) throws IOException {
        chain.touched(path);
    }

    /** Returns the capacity in bytes, or {@code Long.MAX_VALUE} if there is no limit. */
    public long totalSpace() {
        return chain.capacity().limit();
    }

    public long freeSpace() throws IOException {
        return chain.capacity().room();
    }

    /** Notes that a whole file has arrived at a path, as by a copy or move, and adds it to the history. */
    public void arrived(StorePath path) throws IOException {
        changed(path, false);
        chain.recorder().recordArrival(path);
    }

    /**
     * Starts collecting a file's next version for the history.
     *
     * @param keepsContent whether the file is being opened without truncation
     */
    public PlainWrite beginVersion(StorePath path, WriteMode mode, boolean keepsContent) throws IOException {
        ResourceInfo before = keepsContent ? chain.answers().stat(path).orElse(null) : null;
        return new PlainWrite(chain.recorder(), chain.history(), before, mode.appends());
    }

    public void requireRoom(long size) throws IOException {
        chain.capacity().requireRoom(size);
    }

    /** Returns by how many bytes the files exceed the capacity after a write to this one; not positive if they fit. */
    public long excessAfterWriting(StorePath path) throws IOException {
        return chain.capacity().excessAfterWriting(path);
    }
}
