package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.test.Operation.Outcome;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Attached to the failure of a test whose code did not find a file: what the store held instead. */
final class MissingFileHint extends RuntimeException {

    private static final long serialVersionUID = 1L;

    /** A chain of causes can be a loop. */
    private static final int MOST_CAUSES = 20;

    private MissingFileHint(String message) {
        super(message, null, false, false);
    }

    static void attachTo(Throwable failure, List<StoreState> stores) {
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MOST_CAUSES)
                .filter(NoSuchFileException.class::isInstance)
                .map(cause -> String.valueOf(((NoSuchFileException) cause).getFile()))
                .findFirst()
                .ifPresent(path -> stores.stream()
                        .filter(store -> failedOn(store, path))
                        .forEach(store -> attach(failure, store, path)));
    }

    private static boolean failedOn(StoreState store, String path) {
        return store.session().log().recent().stream()
                .anyMatch(operation -> operation.outcome() == Outcome.FAILED
                        && operation.path().equals(path));
    }

    private static void attach(Throwable failure, StoreState store, String path) {
        try {
            StoredFile file = new StoredFile(store, path);
            failure.addSuppressed(new MissingFileHint("The code under test did not find " + file + "." + file.clues()));
        } catch (RuntimeException ex) {
            failure.addSuppressed(ex);
        }
    }
}
