package io.github.resourcestore.test.internal.report;

import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.log.LogEntry;
import java.io.FileNotFoundException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Attached to the failure of a test whose code did not find a file: what the store held instead. */
final class MissingFileHint extends RuntimeException {

    private static final long serialVersionUID = 1L;

    /** How many causes are followed. It is limited because a chain of causes can be a loop. */
    private static final int MOST_CAUSES = 20;

    private MissingFileHint(String message) {
        super(message, null, false, false);
    }

    static void attachTo(Throwable failure, List<TestStoreBackend> stores) {
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MOST_CAUSES)
                .filter(cause -> cause instanceof NoSuchFileException || cause instanceof FileNotFoundException)
                .flatMap(cause -> stores.stream()
                        .flatMap(store -> missedIn(store, cause).map(path -> Map.entry(store, path)).stream()))
                .distinct()
                .forEach(missed -> attach(failure, missed.getKey(), missed.getValue()));
    }

    /**
     * Returns the store path that an exception is about, if the log has a failed operation on it that was not faulted.
     * Through a mount, the exception has the path as the code spelt it, so only its end is compared.
     */
    private static Optional<String> missedIn(TestStoreBackend store, Throwable cause) {
        String given = cause instanceof NoSuchFileException missing
                ? String.valueOf(missing.getFile())
                : String.valueOf(cause.getMessage()).replaceFirst(" \\([^(]*\\)$", "");
        return store.session().log().recent().stream()
                .filter(operation -> operation.outcome() == Outcome.FAILED && !operation.isFaulted())
                .filter(operation -> operation.path().equals(given)
                        || (operation.isPlain() && given.replace('\\', '/').endsWith("/" + operation.path())))
                .map(LogEntry::path)
                .findFirst();
    }

    private static void attach(Throwable failure, TestStoreBackend store, String path) {
        try {
            StoredFile file = new StoredFile(store, path);
            failure.addSuppressed(new MissingFileHint("The code under test did not find " + file + "." + file.clues()));
        } catch (RuntimeException ex) {
            failure.addSuppressed(ex);
        }
    }
}
