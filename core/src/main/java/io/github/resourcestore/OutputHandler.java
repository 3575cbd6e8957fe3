package io.github.resourcestore;

import java.io.IOException;
import java.io.OutputStream;

/** Produces a file's content. The store commits it only if the handler returns. */
@FunctionalInterface
public interface OutputHandler {

    /** Writes the content. A writer or buffer put around the stream must be flushed or closed before returning. */
    void handle(OutputStream out) throws IOException;
}
