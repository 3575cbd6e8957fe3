package io.github.resourcestore.test;

/** The operations that {@link ResourceStoreAssert#hasOperationsInOrder} can expect. Paths are literal. */
public final class Operations {

    private Operations() {}

    /** Any way of reading the file. */
    public static ExpectedOperation read(String path) {
        return new ExpectedOperation(OperationType.READ, path, null);
    }

    /** Any way of writing the file, with any options. */
    public static ExpectedOperation write(String path) {
        return new ExpectedOperation(OperationType.WRITE, path, null);
    }

    /** {@code exists} or {@code stat}. */
    public static ExpectedOperation stat(String path) {
        return new ExpectedOperation(OperationType.STAT, path, null);
    }

    /** {@code list} of the directory, or {@code find} with a pattern that starts in it. */
    public static ExpectedOperation list(String directory) {
        return new ExpectedOperation(OperationType.LIST, directory, null);
    }

    /** {@code delete} of a file, or {@code deleteAll} of a directory. */
    public static ExpectedOperation delete(String path) {
        return new ExpectedOperation(OperationType.DELETE, path, null);
    }

    /** {@code copy}, with any options. */
    public static ExpectedOperation copy(String from, String to) {
        return new ExpectedOperation(OperationType.COPY, from, to);
    }

    /** {@code move}, with any options. */
    public static ExpectedOperation move(String from, String to) {
        return new ExpectedOperation(OperationType.MOVE, from, to);
    }
}
