package io.github.resourcestore.s3;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What a write asks of the object that it replaces, as S3's headers put it. */
record Condition(
        StorePath path, @Nullable String ifMatch, @Nullable String ifNoneMatch) {

    private static final int RACE_ATTEMPTS = 5;

    static Condition of(StorePath path, WriteMode mode) throws FileAlreadyExistsException {
        Optional<String> version = mode.expectedVersion();
        // A version may come from a client. It must stay one entity tag, and not become "*", a list or another header.
        if (version.isPresent() && !version.get().matches("[A-Za-z0-9+/=._:-]+")) {
            throw new FileAlreadyExistsException(
                    path.toString(), null, "the version given to ifVersion is not one that S3 gave out");
        }
        return new Condition(path, version.map(Bucket::eTag).orElse(null), mode.createsNew() ? "*" : null);
    }

    boolean isNone() {
        return ifMatch == null && ifNoneMatch == null;
    }

    /** Runs a whole write, again from its start if S3 says that it raced with another request. */
    <T> T attempt(Attempt<T> write) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return attemptOnce(write);
            } catch (S3Failure ex) {
                if (ex.status != 409 || attempt == RACE_ATTEMPTS) {
                    throw ex;
                }
                backOff(attempt);
            }
        }
    }

    /** Runs a write, and turns S3's refusal of this condition into a conflict. */
    <T> T attemptOnce(Attempt<T> write) throws IOException {
        try {
            return write.run();
        } catch (S3Failure ex) {
            boolean refused = !isNone() && (ex.status == 412 || (ifMatch != null && ex.isMissingKey()));
            if (ex.afterLostAttempt && (refused || (ex.status == 409 && !isNone()))) {
                // It may have lost to its own first attempt. As a conflict, it would be retried and applied twice.
                throw new IOException("S3's reply was lost, so the write may or may not have taken effect", ex);
            }
            if (refused) {
                throw new FileAlreadyExistsException(
                        path.toString(),
                        null,
                        ifMatch == null
                                ? "the file already exists, and CREATE_NEW was given"
                                : "the file no longer has the version given to ifVersion; read it again and retry");
            }
            throw ex;
        }
    }

    static void backOff(int attempt) {
        long longest = TimeUnit.MILLISECONDS.toNanos(5L << Math.min(attempt, 6));
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(longest));
    }

    @FunctionalInterface
    interface Attempt<T> {
        T run() throws IOException;
    }
}
