package io.github.resourcestore.s3.internal.capability;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.IoFunction;
import io.github.resourcestore.internal.KeyedLock;
import io.github.resourcestore.s3.internal.capability.DeleteSupport.Way;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import io.github.resourcestore.s3.internal.client.WriteCondition;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Knows which conditions the server behind a bucket enforces. Many servers accept a condition and ignore it, so each
 * kind of request is tested on a {@link TrialObject} when the first change depends on it. AWS is trusted without a
 * trial.
 */
public final class ServerCapabilities {

    private final Bucket bucket;
    private final BestEffort policy;
    private final String property;
    private final String remedy;
    private final KeyedLock trials = new KeyedLock();
    private final Capability<ConditionSupport> onPut =
            new Capability<>(ConditionSupport.ON_AWS, ConditionSupport.UNTRIED, TrialObject::onPut);
    private final Capability<ConditionSupport> onComplete =
            new Capability<>(ConditionSupport.ON_AWS, ConditionSupport.UNTRIED, TrialObject::onComplete);
    private final Capability<DeleteSupport> deletion =
            new Capability<>(DeleteSupport.ON_AWS, DeleteSupport.UNTRIED, this::findDeletion);
    private volatile boolean versioned;

    /**
     * Set once a trial would have left something behind, or was refused although real changes are allowed. From then
     * on, only indispensable trials are run.
     */
    private volatile boolean trialsAreBarred;

    /**
     * The directory in which a trial was last denied. A trial for another directory is still attempted, since an access
     * policy may forbid everything in one directory and allow everything elsewhere.
     */
    private volatile @Nullable String deniedIn;

    public ServerCapabilities(Bucket bucket, BestEffort policy) {
        this.bucket = bucket;
        this.policy = policy;
        this.property = bucket.settings.propertyPrefix() + ".best-effort-conditions";
        this.remedy = ". To accept a check that a concurrent writer can slip past, set " + property + "=true";
    }

    /**
     * Returns the conditions that the server enforces on PutObject, running a trial if need be.
     *
     * @param path the path being changed; the trial runs in its directory if it is denied at the store's root
     */
    public ConditionSupport onPut(StorePath path) throws IOException {
        return onPut.get(path, false);
    }

    /**
     * Like {@link #onPut(StorePath)}, but fails if a trial is needed and not possible. A signed upload needs this,
     * because it bypasses the store, which therefore cannot check the condition itself.
     */
    public ConditionSupport triedOnPut(StorePath path) throws IOException {
        return onPut.get(path, true);
    }

    /** Like {@link #onPut(StorePath)}, for CompleteMultipartUpload. */
    public ConditionSupport onComplete(StorePath path) throws IOException {
        return onComplete.get(path, false);
    }

    /** Refuses a condition that the server ignores even on PutObject, or warns, as the policy says. */
    public void require(WriteCondition condition) throws IOException {
        if (!condition.isNone() && !onPut(condition.path()).covers(condition)) {
            String header = condition.missing() ? "If-None-Match" : "If-Match";
            String option = condition.missing() ? "CREATE_NEW" : "ifVersion";
            String gap = "this S3 server does not enforce %s on PutObject%s, which %s and APPEND need";
            refuseOrWarn(condition.asked(), gap.formatted(header, versioned ? " in a versioned bucket" : "", option));
        }
    }

    /**
     * Handles a guarantee that the server cannot keep: throws, warns once or does nothing, as {@link BestEffort} says.
     *
     * @param asked whether the caller asked for the guarantee by giving a condition
     * @param gap what the server lacks, as the start of the message
     */
    public void refuseOrWarn(boolean asked, String gap) throws IOException {
        if (policy == BestEffort.NEVER || (asked && policy != BestEffort.ALWAYS)) {
            throw new IOException(gap + remedy);
        }
        if (policy != BestEffort.ALWAYS) {
            bucket.warnOnce(gap + ". The store goes on as well as it can. Set " + property
                    + " to true to accept that, or to false to have it refused");
        }
    }

    /** Returns how a move must delete its source. If there is no safe way, refuses or warns as the policy says. */
    public DeleteSupport requireDeletion(StorePath source) throws IOException {
        DeleteSupport found = deletion.get(source, false);
        if (found.way() == Way.NONE) {
            String gap =
                    "this S3 server does not enforce If-Match on DeleteObject%s, so a move could delete a write that"
                            + " lands on its source just after a last look, and two processes that move one file can both succeed";
            refuseOrWarn(false, gap.formatted(versioned ? ", or allow listing and deleting versions" : ""));
        }
        return found;
    }

    private DeleteSupport findDeletion(TrialObject object) throws IOException {
        DeleteSupport found = object.deletion();
        if (!found.oneWinner() && (found.way() != Way.NONE || policy == BestEffort.ALWAYS)) {
            bucket.warnOnce("the server does not tell the second of two deletes that the object"
                    + " was gone. Two processes that move one file at the same moment can both succeed");
        }
        return found;
    }

    /**
     * Forgets all findings if a reply shows that versioning was turned on since they were made.
     *
     * @param versionId the S3 version id in the reply, if any
     * @return whether the findings were forgotten
     */
    public boolean noticeVersioning(@Nullable String versionId) throws IOException {
        if (versioned || !StoredObject.isVersionId(versionId) || bucket.client().aws()) {
            return false;
        }
        versioned = true;
        onPut.found = null;
        onComplete.found = null;
        deletion.found = null;
        return true;
    }

    /** Forgets the finding about deletes. Call it when a reply suggests that versioning has been suspended. */
    public void doubtDeletion() {
        deletion.found = null;
    }

    /** Stops all but indispensable trials, as when a change has succeeded where no trial was possible. */
    public void giveUpTrials() {
        trialsAreBarred = true;
    }

    private static String directoryOf(StorePath path) {
        return path.toString().substring(0, path.toString().lastIndexOf('/') + 1);
    }

    /**
     * Creates the trial object at the store's root, or if that is denied in the directory of {@code path}, which may be
     * all that the access policy allows.
     */
    private TrialObject beginTrial(StorePath path, boolean indispensable) throws IOException {
        String directory = directoryOf(path);
        try {
            return new TrialObject(bucket, "", indispensable);
        } catch (S3Failure ex) {
            if (directory.isEmpty() || !ex.isDenied()) {
                throw ex;
            }
            return new TrialObject(bucket, directory, indispensable);
        }
    }

    /** The cached finding of one kind of trial. */
    private final class Capability<T> {

        private final T onAws;
        private final T untried;

        private final IoFunction<TrialObject, T> trial;
        private volatile @Nullable T found;

        Capability(T onAws, T untried, IoFunction<TrialObject, T> trial) {
            this.onAws = onAws;
            this.untried = untried;

            this.trial = trial;
        }

        /**
         * Returns the finding, running the trial if there is none yet, or {@code untried} if no trial is possible. A
         * trial is indispensable if the call would be refused without it, and then runs even if it may leave an object
         * behind.
         *
         * @param needed whether the trial is indispensable under every policy
         */
        T get(StorePath path, boolean needed) throws IOException {
            boolean indispensable = needed || policy == BestEffort.NEVER;
            T known = bucket.client().aws() ? onAws : found;
            if (known != null) {
                return known;
            }
            try (Closeable turn = trials.take(this)) {
                known = found;
                boolean mayBeTried = !trialsAreBarred && !directoryOf(path).equals(deniedIn);
                if (known == null && (indispensable || mayBeTried)) {
                    known = find(path, indispensable);
                    found = known;
                }
                return known != null ? known : untried;
            }
        }

        /** Runs the trial. Returns null if it is not possible and the policy allows going on without it. */
        private @Nullable T find(StorePath path, boolean indispensable) throws IOException {
            try (TrialObject object = beginTrial(path, indispensable)) {
                T result = trial.apply(object);
                versioned |= object.isVersioned();
                return result;
            } catch (IOException ex) {
                String failure = "a trial of the server's conditions on " + bucket.prefix + StorePath.RESERVED_PREFIX
                        + "probe-*";
                boolean barred = ex instanceof TrialObject.CannotCleanUp
                        || (ex instanceof S3Failure reply && reply.isTurnedDown());
                if (!barred || indispensable) {
                    String advice = barred && policy == BestEffort.NEVER ? remedy : "";
                    throw new IOException(
                            "nothing was changed, because " + failure + " failed: " + ex.getMessage() + advice, ex);
                }
                if (ex instanceof S3Failure reply && reply.isDenied()) {
                    deniedIn = directoryOf(path);
                } else {
                    giveUpTrials();
                }
                String doubt = "so it is not known whether they hold against a concurrent writer";
                refuseOrWarn(false, failure + " is not possible (" + ex.getMessage() + "), " + doubt);
                return null;
            }
        }
    }
}
