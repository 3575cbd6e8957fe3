package io.github.resourcestore.backend;

import io.github.resourcestore.ResourceInfo;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;

/** A write that readers cannot see yet. It is used by one thread at a time, committed at most once, and then closed. */
public interface PendingWrite extends AutoCloseable {

    /** Adds bytes. The array must not be kept. After a failure, only {@link #close()} follows. */
    void write(byte[] bytes, int offset, int length) throws IOException;

    /**
     * Checks the write's mode and publishes the content, in one atomic step.
     *
     * @throws FileAlreadyExistsException if the mode's condition fails, or a file and a directory would share a name
     */
    ResourceInfo commit() throws IOException;

    /** Releases everything, discarding the content unless it was committed. Never fails, and may be repeated. */
    @Override
    void close();
}
