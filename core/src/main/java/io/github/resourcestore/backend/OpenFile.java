package io.github.resourcestore.backend;

import java.io.InputStream;

/**
 * A file, or a range of it, that is open for reading.
 *
 * @param stream the bytes; its {@code skip} should seek rather than read, and it may be closed more than once
 * @param size how many bytes the stream holds, or -1 if that is not known
 */
public record OpenFile(InputStream stream, long size) {}
