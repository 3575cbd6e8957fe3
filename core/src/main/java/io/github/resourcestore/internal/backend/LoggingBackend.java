package io.github.resourcestore.internal.backend;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.util.Map;

/** A back end that logs each call for a test. It is told of what is no call of its own. */
public interface LoggingBackend {
    /** For a copy to another store, which is one read in the log, with no look-up beside it. */
    Map<String, String> unloggedMetadata(StorePath path) throws IOException;

    /** A transaction will delete the file if it commits. */
    void deleteDeferred(StorePath path);
}
