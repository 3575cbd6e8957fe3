package io.github.resourcestore.sample;

import org.jspecify.annotations.Nullable;

/**
 * One entry of the index. The hash is of the bytes as saved. The counts are of the text, however it is encoded, and
 * null for a file that is not text.
 */
record Document(String path, @Nullable Long lines, @Nullable Long words, String sha256) {}
