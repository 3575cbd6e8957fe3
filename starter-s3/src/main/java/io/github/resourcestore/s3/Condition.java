package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a write asks of the object that it replaces: to have a version, to be missing, or nothing.
 *
 * @param asked false if only an append needs it, and the caller gave none
 */
record Condition(StorePath path, @Nullable String version, boolean missing, boolean asked) {

    private static final int RACE_ATTEMPTS = 5;

    static Condition of(StorePath path, WriteMode mode) throws FileAlreadyExistsException {
        Optional<String> version = mode.expectedVersion();
        // A version may come from a client. It must stay one entity tag, and not become "*", a list or another header.
        if (version.isPresent() && !version.get().matches("[A-Za-z0-9+/=._:-]+")) {
            throw new FileAlreadyExistsException(
                    path.toString(), null, "the version given to ifVersion is not one that S3 gave out");
        }
        return new Condition(path, version.orElse(null), mode.createsNew(), true);
    }

    boolean isNone() {
        return version == null && !missing;
    }

    /** Tests it on what a look at the object gave. */
    void check(@Nullable ResourceInfo current) throws FileAlreadyExistsException {
        if (missing ? current != null : version != null && (current == null || !version.equals(current.version()))) {
            throw conflict();
        }
    }

    /** Runs a whole write, again from its start if S3 says that it raced with another request. */
    <T> T attempt(Attempt<T> write) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return write.run();
            } catch (S3Failure ex) {
                if (ex.status != 409 || attempt == RACE_ATTEMPTS) {
                    throw ex;
                }
                Attempts.backOff(attempt);
            }
        }
    }

    /** Turns S3's refusal of this condition into a conflict. */
    IOException explain(S3Failure ex) {
        return ex.isFailedCondition() || (version != null && ex.isMissingKey()) ? conflict() : ex;
    }

    private FileAlreadyExistsException conflict() {
        return new FileAlreadyExistsException(
                path.toString(),
                null,
                missing
                        ? "the file already exists, and CREATE_NEW was given"
                        : "the file no longer has the version given to ifVersion; read it again and retry");
    }

    @FunctionalInterface
    interface Attempt<T> {
        T run() throws IOException;
    }
}
