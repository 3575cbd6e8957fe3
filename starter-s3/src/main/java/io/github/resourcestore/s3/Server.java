package io.github.resourcestore.s3;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.Turns;
import java.io.Closeable;
import java.io.IOException;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * What the server behind a bucket enforces. Many take a condition and ignore it, so each kind of request is tried once,
 * when the first change depends on it. AWS is taken at its word.
 */
final class Server {

    private static final Log logger = LogFactory.getLog(S3Backend.class);

    private final Bucket bucket;
    private final boolean bestEffort;
    private final Turns trials = new Turns();
    private final Finding<Enforcement> onPut = new Finding<>(Enforcement.FULL, Enforcement.NONE, Probe::onPut);
    private final Finding<Enforcement> onComplete =
            new Finding<>(Enforcement.FULL, Enforcement.NONE, Probe::onComplete);
    private final Finding<Deletion> deletion =
            new Finding<>(Deletion.ON_AWS, Deletion.by(Deletion.Way.NONE), this::findDeletion);
    private volatile boolean versioned;

    Server(Bucket bucket, boolean bestEffort) {
        this.bucket = bucket;
        this.bestEffort = bestEffort;
    }

    Enforcement onPut() throws IOException {
        return onPut.get();
    }

    Enforcement onComplete() throws IOException {
        return onComplete.get();
    }

    /** Refuses a condition that no request could carry. */
    void require(Condition condition) throws IOException {
        if (!condition.isNone() && !onPut().covers(condition)) {
            String header = condition.missing() ? "If-None-Match" : "If-Match";
            refuseUnlessAccepted("this S3 server does not enforce " + header + " on PutObject"
                    + (versioned ? " in a versioned bucket" : "") + ", which "
                    + (condition.missing() ? "CREATE_NEW" : "ifVersion") + " and APPEND need");
        }
    }

    private String remedy() {
        return ". To accept a check that a concurrent writer can slip past, set " + bucket.settings.propertyPrefix()
                + ".best-effort-conditions=true";
    }

    void refuseUnlessAccepted(String gap) throws IOException {
        if (!bestEffort) {
            throw new IOException(gap + remedy());
        }
    }

    /** Refuses a move whose delete could take a write with it. */
    Deletion requireDeletion() throws IOException {
        Deletion found = deletion.get();
        if (found.way() == Deletion.Way.NONE) {
            refuseUnlessAccepted("this S3 server does not enforce If-Match on DeleteObject"
                    + (versioned ? ", or allow listing and deleting versions" : "")
                    + ", so a move could delete a write that lands on its source");
        }
        return found;
    }

    private Deletion findDeletion(Probe probe) throws IOException {
        Deletion found = probe.deletion();
        if (!found.oneWinner()) {
            logger.warn("The server of s3://" + bucket.name + " does not tell the second of two deletes that the object"
                    + " was gone. Two processes that move one file at the same moment can both succeed");
        }
        return found;
    }

    /**
     * Forgets all findings if a reply shows that versioning was turned on since they were made.
     *
     * @return whether it did
     */
    boolean noticeVersioning(@Nullable String versionId) throws IOException {
        if (versioned || !Deletes.isVersion(versionId) || bucket.client().aws()) {
            return false;
        }
        versioned = true;
        Stream.of(onPut, onComplete, deletion).forEach(Finding::forget);
        return true;
    }

    /** For a reply that shows that versioning may have been suspended since deletes were tried. */
    void doubtDeletion() {
        deletion.forget();
    }

    @FunctionalInterface
    private interface Trial<T> {
        T run(Probe probe) throws IOException;
    }

    private final class Finding<T> {

        private final T onAws;
        private final T atWorst;
        private final Trial<T> trial;
        private volatile @Nullable T found;

        Finding(T onAws, T atWorst, Trial<T> trial) {
            this.atWorst = atWorst;
            this.onAws = onAws;
            this.trial = trial;
        }

        T get() throws IOException {
            T known = bucket.client().aws() ? onAws : found;
            if (known != null) {
                return known;
            }
            try (Closeable turn = trials.take(this)) {
                known = found;
                if (known == null) {
                    known = find();
                    found = known;
                }
                return known;
            }
        }

        private T find() throws IOException {
            try (Probe probe = new Probe(bucket)) {
                T result = trial.run(probe);
                versioned |= probe.isVersioned();
                return result;
            } catch (IOException ex) {
                boolean forbidden = ex instanceof S3Failure reply && reply.code.equals("AccessDenied");
                if (forbidden && bestEffort) {
                    return atWorst;
                }
                throw new IOException(
                        "nothing was changed, because a trial of the server's conditions on " + bucket.prefix
                                + StorePath.RESERVED_PREFIX + "probe-* failed: " + ex.getMessage()
                                + (forbidden ? remedy() : ""),
                        ex);
            }
        }

        void forget() {
            found = null;
        }
    }
}
