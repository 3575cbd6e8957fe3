package io.github.resourcestore.support;

import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What {@link DefaultResourceStore} tells a back end that records calls, as the test store's does. A back end that
 * keeps files has no use for it.
 */
public interface Recorder {

    /**
     * Opens a whole file. The store calls this instead of {@code read} when it closes the stream itself, so that the
     * stream cannot leak.
     */
    OpenFile readWhole(StorePath path) throws IOException;

    /**
     * Reports a change that the store refused because it is read-only.
     *
     * @param target the target of a copy or a move; null for other changes
     */
    void refused(Change change, StorePath path, @Nullable StorePath target, WriteMode mode);

    /** The kinds of change. */
    enum Change {
        /** Any way of writing a file. */
        WRITE("write"),
        /** Deleting one file. */
        DELETE("delete"),
        /** Deleting a directory's files. */
        DELETE_ALL("delete everything in"),
        /** Copying a file. */
        COPY("copy"),
        /** Moving a file. */
        MOVE("move");

        final String verb;

        Change(String verb) {
            this.verb = verb;
        }
    }
}
