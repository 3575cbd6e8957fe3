package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.test.internal.files.FileChange;
import java.util.ArrayList;
import java.util.List;

/**
 * How far the start-up of a store's Spring context has got, and its <em>late changes</em>: those that beans have made
 * since as {@link StartUpWork}, and that every session must repeat.
 */
public final class ContextStartUp {

    private volatile Phase phase = Phase.NO_CONTEXT;
    /** Guarded by {@code this}. */
    private List<FileChange> lateChanges = List.of();

    public void begin() {
        phase = Phase.STARTING;
    }

    public void end() {
        phase = Phase.STARTED;
    }

    public boolean isUnderWay() {
        return phase == Phase.STARTING;
    }

    public boolean hasEnded() {
        return phase == Phase.STARTED;
    }

    /** Whether the caller is a bean that is starting, either during start-up or later, as a lazy one does. */
    boolean isCalling() {
        return isUnderWay() || isLateBeanCalling();
    }

    boolean isLateBeanCalling() {
        return hasEnded() && StartUpWork.onThisThread();
    }

    /** Adds a late change, and returns its index. */
    synchronized int add(FileChange change) {
        if (lateChanges.isEmpty()) {
            lateChanges = new ArrayList<>();
        }
        lateChanges.add(change);
        return lateChanges.size() - 1;
    }

    synchronized List<FileChange> lateChangesFrom(int first) {
        return List.copyOf(lateChanges.subList(first, lateChanges.size()));
    }

    private enum Phase {
        NO_CONTEXT,
        STARTING,
        STARTED
    }
}
