package io.github.resourcestore.internal.backend;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.util.Map;

/** A back end that logs each call for a test. These methods keep its log in line with what the application did. */
public interface LoggingBackend {
    /** Reads a file's metadata without logging the call, so that a copy to another store appears as a single read. */
    Map<String, String> unloggedMetadata(StorePath path) throws IOException;

    /** Reports that a transaction will delete the file if it commits. */
    void deleteDeferred(StorePath path);
}
