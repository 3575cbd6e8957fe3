package io.github.resourcestore.test;

/** The kinds of operation that the capturing store logs and that fault rules match. */
public enum OperationType {
    /** Any way of reading a file's content. */
    READ,
    /** Any way of writing a file's content, including an append. */
    WRITE,
    /** {@code exists} and {@code stat}. */
    STAT,
    /** {@code list} and {@code find}. */
    LIST,
    /** {@code delete} and {@code deleteAll}. */
    DELETE,
    /** {@code copy}. */
    COPY,
    /** {@code move}. */
    MOVE
}
