package io.github.resourcestore.internal.backend;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.util.Map;

/** A back end that logs each call, as the test store's does. A copy to another store is one read there, with no look-up beside it. */
public interface UnloggedMetadata {
    Map<String, String> unloggedMetadata(StorePath path) throws IOException;
}
