package io.github.resourcestore.s3;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.KeyedLock;
import java.io.Closeable;
import java.io.IOException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the server behind a bucket enforces. Many take a condition and ignore it, so each kind of request is tried once,
 * when the first change depends on it. AWS is taken at its word.
 */
final class Server {

    private final Bucket bucket;
    private final GapPolicy policy;
    private final KeyedLock trials = new KeyedLock();
    private final Finding<Enforcement> onPut = new Finding<>(Enforcement.FULL, Enforcement.UNTRIED, Probe::onPut);
    private final Finding<Enforcement> onComplete =
            new Finding<>(Enforcement.FULL, Enforcement.UNTRIED, Probe::onComplete);
    private final Finding<Deletion> deletion = new Finding<>(Deletion.ON_AWS, Deletion.UNTRIED, this::findDeletion);
    private volatile boolean versioned;

    /** Set once a trial would have left something behind, or was denied where a change is not. Only an indispensable one follows. */
    private volatile boolean trialsAreBarred;

    /** The directory in which a trial was last denied. The policy may allow nothing there, and all elsewhere. */
    private volatile @Nullable String deniedIn;

    Server(Bucket bucket, GapPolicy policy) {
        this.bucket = bucket;
        this.policy = policy;
    }

    /** The path is that of the change, beside which a trial is made if the store's root allows none. */
    Enforcement onPut(StorePath path) throws IOException {
        return onPut.get(path);
    }

    /** For a signed upload, which no look can protect. It is always the result of a trial. */
    Enforcement triedOnPut(StorePath path) throws IOException {
        return onPut.get(path, true);
    }

    Enforcement onComplete(StorePath path) throws IOException {
        return onComplete.get(path);
    }

    /** Refuses a condition that no request could carry. */
    void require(Condition condition) throws IOException {
        if (!condition.isNone() && !onPut(condition.path()).covers(condition)) {
            String header = condition.missing() ? "If-None-Match" : "If-Match";
            meetGap(
                    condition.asked(),
                    "this S3 server does not enforce " + header + " on PutObject"
                            + (versioned ? " in a versioned bucket" : "") + ", which "
                            + (condition.missing() ? "CREATE_NEW" : "ifVersion") + " and APPEND need");
        }
    }

    private String remedy() {
        return ". To accept a check that a concurrent writer can slip past, set " + property() + "=true";
    }

    private String property() {
        return bucket.settings.propertyPrefix() + ".best-effort-conditions";
    }

    /**
     * Refuses to go on without a guarantee, or warns of that once, as the policy says.
     *
     * @param asked whether the caller asked for it with a condition
     */
    void meetGap(boolean asked, String gap) throws IOException {
        if (policy == GapPolicy.REFUSE_ALL || (asked && policy != GapPolicy.ACCEPT_ALL)) {
            throw new IOException(gap + remedy());
        }
        if (policy != GapPolicy.ACCEPT_ALL) {
            bucket.warnOnce(gap + ". The store goes on as well as it can. Set " + property()
                    + " to true to accept that, or to false to have it refused");
        }
    }

    /** How a move deletes its source. */
    Deletion requireDeletion(StorePath source) throws IOException {
        Deletion found = deletion.get(source);
        if (found.way() == Deletion.Way.NONE) {
            meetGap(
                    false,
                    "this S3 server does not enforce If-Match on DeleteObject"
                            + (versioned ? ", or allow listing and deleting versions" : "")
                            + ", so a move could delete a write that lands on its source just after a last look,"
                            + " and two processes that move one file can both succeed");
        }
        return found;
    }

    private Deletion findDeletion(Probe probe) throws IOException {
        Deletion found = probe.deletion();
        if (!found.oneWinner() && (found.way() != Deletion.Way.NONE || policy == GapPolicy.ACCEPT_ALL)) {
            bucket.warnOnce("the server does not tell the second of two deletes that the object"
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

    /** A change has gone through without a trial. */
    void giveUpTrials() {
        trialsAreBarred = true;
    }

    private static String directoryOf(StorePath path) {
        return path.toString().substring(0, path.toString().lastIndexOf('/') + 1);
    }

    /** At the store's root, or else in the directory of the change, which may be all that a policy allows. */
    private Probe beginTrial(StorePath path, boolean indispensable) throws IOException {
        String directory = directoryOf(path);
        try {
            return new Probe(bucket, "", indispensable);
        } catch (S3Failure ex) {
            if (directory.isEmpty() || !ex.isDenied()) {
                throw ex;
            }
            return new Probe(bucket, directory, indispensable);
        }
    }

    @FunctionalInterface
    private interface Trial<T> {

        T run(Probe probe) throws IOException;
    }

    private final class Finding<T> {

        private final T onAws;
        private final T untried;

        private final Trial<T> trial;
        private volatile @Nullable T found;

        Finding(T onAws, T untried, Trial<T> trial) {
            this.onAws = onAws;
            this.untried = untried;

            this.trial = trial;
        }

        T get(StorePath path) throws IOException {
            return get(path, policy == GapPolicy.REFUSE_ALL);
        }

        /** A trial without which the call would be refused is made even if it leaves an object behind. */
        T get(StorePath path, boolean indispensable) throws IOException {
            T known = bucket.client().aws() ? onAws : found;
            if (known != null) {
                return known;
            }
            try (Closeable turn = trials.take(this)) {
                known = found;
                if (known == null
                        && (indispensable
                                || (!trialsAreBarred && !directoryOf(path).equals(deniedIn)))) {
                    known = find(path, indispensable);
                    found = known;
                }
                return known != null ? known : untried;
            }
        }

        /** Null if no trial is possible. */
        private @Nullable T find(StorePath path, boolean indispensable) throws IOException {
            try (Probe probe = beginTrial(path, indispensable)) {
                T result = trial.run(probe);
                versioned |= probe.isVersioned();
                return result;
            } catch (IOException ex) {
                String failure = "a trial of the server's conditions on " + bucket.prefix + StorePath.RESERVED_PREFIX
                        + "probe-*";
                boolean barred =
                        ex instanceof Probe.CannotCleanUp || (ex instanceof S3Failure reply && reply.isTurnedDown());
                if (!barred || indispensable) {
                    throw new IOException(
                            "nothing was changed, because " + failure + " failed: " + ex.getMessage()
                                    + (barred && policy == GapPolicy.REFUSE_ALL ? remedy() : ""),
                            ex);
                }
                if (ex instanceof S3Failure reply && reply.isDenied()) {
                    deniedIn = directoryOf(path);
                } else {
                    giveUpTrials();
                }
                meetGap(
                        false,
                        failure + " is not possible (" + ex.getMessage()
                                + "), so it is not known whether they hold against a concurrent writer");
                return null;
            }
        }

        void forget() {
            found = null;
        }
    }
}
