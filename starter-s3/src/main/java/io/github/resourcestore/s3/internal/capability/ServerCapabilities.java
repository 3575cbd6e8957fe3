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
 * What the server behind a bucket enforces. Many take a condition and ignore it, so each kind of request is tried once,
 * when the first change depends on it. AWS is taken at its word.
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
     * Set once a trial would have left something behind, or was denied where a change is not. Only an indispensable one
     * follows.
     */
    private volatile boolean trialsAreBarred;

    /** The directory in which a trial was last denied. The policy may allow nothing there, and all elsewhere. */
    private volatile @Nullable String deniedIn;

    public ServerCapabilities(Bucket bucket, BestEffort policy) {
        this.bucket = bucket;
        this.policy = policy;
        this.property = bucket.settings.propertyPrefix() + ".best-effort-conditions";
        this.remedy = ". To accept a check that a concurrent writer can slip past, set " + property + "=true";
    }

    /** The path is that of the change, beside which a trial is made if the store's root allows none. */
    public ConditionSupport onPut(StorePath path) throws IOException {
        return onPut.get(path, false);
    }

    /** For a signed upload, which no look can protect. It is always the result of a trial. */
    public ConditionSupport triedOnPut(StorePath path) throws IOException {
        return onPut.get(path, true);
    }

    public ConditionSupport onComplete(StorePath path) throws IOException {
        return onComplete.get(path, false);
    }

    /** Refuses a condition that no request could carry. */
    public void require(WriteCondition condition) throws IOException {
        if (!condition.isNone() && !onPut(condition.path()).covers(condition)) {
            String header = condition.missing() ? "If-None-Match" : "If-Match";
            String option = condition.missing() ? "CREATE_NEW" : "ifVersion";
            String gap = "this S3 server does not enforce %s on PutObject%s, which %s and APPEND need";
            refuseOrWarn(condition.asked(), gap.formatted(header, versioned ? " in a versioned bucket" : "", option));
        }
    }

    /**
     * Refuses to go on without a guarantee, or warns of that once, as the policy says.
     *
     * @param asked whether the caller asked for it with a condition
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

    /** How a move deletes its source. */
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
     * @return whether it did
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

    /** For a reply that shows that versioning may have been suspended since deletes were tried. */
    public void doubtDeletion() {
        deletion.found = null;
    }

    /** A change has gone through without a trial. */
    public void giveUpTrials() {
        trialsAreBarred = true;
    }

    private static String directoryOf(StorePath path) {
        return path.toString().substring(0, path.toString().lastIndexOf('/') + 1);
    }

    /** At the store's root, or else in the directory of the change, which may be all that a policy allows. */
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

    /** One thing that a trial shows, once it has been made. */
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

        /** A trial without which the call would be refused is made even if it leaves an object behind. */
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

        /** Null if no trial is possible. */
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
