package io.github.resourcestore.backend.disk.internal.fs;

import io.github.resourcestore.internal.IoFunction;
import io.github.resourcestore.internal.IoSupplier;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** The two reasons for which the disk back end repeats a step. Any other failure is final. */
public final class Retry {
    public static final int LAST_ATTEMPT = 100;

    private Retry() {}

    /**
     * Repeats a step until it returns a result, at most {@link #LAST_ATTEMPT} times. Other programs take no lock, so a
     * file can change between two calls; the step returns empty when it notices that.
     *
     * @param step receives the number of the attempt, starting at 1
     */
    public static <T> T onRace(IoFunction<Integer, Optional<T>> step) throws IOException {
        for (int attempt = 1; attempt <= LAST_ATTEMPT; attempt++) {
            Optional<T> result = step.apply(attempt);
            if (result.isPresent()) {
                return result.get();
            }
        }
        throw new IOException("another program changed the file during each of " + LAST_ATTEMPT + " attempts");
    }

    /**
     * Repeats a call for about a second while its failure passes the {@code busy} test, which means that another
     * process may be in the way only briefly.
     */
    public static <T> T whileBusy(Predicate<FileSystemException> busy, IoSupplier<T> call) throws IOException {
        for (long millis = 2; ; millis *= 2) {
            try {
                return call.get();
            } catch (FileSystemException ex) {
                if (millis > 512 || !busy.test(ex)) {
                    throw ex;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
            }
        }
    }
}
