package io.github.resourcestore.s3.internal.client;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a write requires of the object that it replaces: to have a version, to be missing, or nothing.
 *
 * @param version the ETag that the object must have, or null
 * @param missing whether the object must not exist
 * @param asked false if the store added the condition for an append, and the caller gave none
 */
public record WriteCondition(StorePath path, @Nullable String version, boolean missing, boolean asked) {
    public static WriteCondition of(StorePath path, WriteMode mode) throws FileAlreadyExistsException {
        String version = mode.expectedVersion().orElse(null);
        // The version may be untrusted input. It must stay one ETag, and not become "*", a list or another header.
        if (version != null && !version.matches("[A-Za-z0-9+/=._:-]+")) {
            throw new FileAlreadyExistsException(
                    path.toString(), null, "the version given to ifVersion is not one that S3 gave out");
        }
        return new WriteCondition(path, version, mode.createsNew(), true);
    }

    public boolean isNone() {
        return version == null && !missing;
    }

    /**
     * Tests the condition with a HEAD request, and throws if it does not hold. Call it only if there is a condition.
     */
    public void check(Bucket bucket) throws IOException {
        Optional<StoredObject> current = missing ? bucket.head(path) : bucket.stat(path);
        WriteMode mode = WriteMode.of(version == null ? WriteOption.CREATE_NEW : WriteOption.ifVersion(version));
        mode.check(path, current.map(StoredObject::info).orElse(null));
    }

    /** Returns a {@link FileAlreadyExistsException} if S3 refused this condition, and otherwise {@code ex} itself. */
    public IOException explain(S3Failure ex) {
        String reason = missing
                ? "the file already exists, and CREATE_NEW was given"
                : "the file no longer has the version given to ifVersion; read it again and retry";
        boolean refused = ex.isFailedCondition() || (version != null && ex.isMissingKey());
        return refused ? new FileAlreadyExistsException(path.toString(), null, reason) : ex;
    }
}
