package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.internal.transaction.BoundConnections.Bound;
import io.github.resourcestore.internal.transaction.Evidence.Hibernate;
import io.github.resourcestore.internal.transaction.Evidence.Link;
import io.github.resourcestore.internal.transaction.Evidence.Rows;
import io.github.resourcestore.internal.transaction.Evidence.SpringCall;
import io.github.resourcestore.internal.transaction.Evidence.Status;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Ties a journal to the Spring transaction of the current thread, and gathers the {@link Evidence} of its outcome. */
final class JournalSynchronization implements TransactionSynchronization {
    private final Journal journal = new Journal();
    private final BoundConnections connections = new BoundConnections();
    private final @Nullable HibernateWatch hibernate =
            BoundConnections.HAS_HIBERNATE ? new HibernateWatch(connections::look) : null;

    /** Null until the transaction has a connection, which a lazy one gets at its first statement. */
    private @Nullable SilentEndCheck silentEnd;

    private final Set<SpringCall> callbacks = EnumSet.noneOf(SpringCall.class);
    private Link connection = Link.NONE;
    private Rows rows = Rows.INSIDE;

    private JournalSynchronization() {}

    /**
     * Returns the journal of the thread's transaction, or null if there is no transaction or it has changed no file.
     */
    static @Nullable Journal current() {
        JournalSynchronization bound = bound();
        return bound == null ? null : bound.journal;
    }

    private static @Nullable JournalSynchronization bound() {
        return isInTransaction()
                        && TransactionSynchronizationManager.getResource(Journal.class)
                                instanceof JournalSynchronization bound
                        && !bound.journal.hasEnded()
                ? bound
                : null;
    }

    /**
     * Returns the journal to record a change in, and creates it if needed. Returns null outside a transaction.
     *
     * @throws IOException if the transaction is read-only
     */
    static @Nullable Journal currentOrNew() throws IOException {
        if (!isInTransaction()) {
            return null;
        }
        if (TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
            throw new IOException("the transaction is read-only, so JPA would not save the row that goes with this"
                    + " change. Make the transaction writable, or use the plain store");
        }
        JournalSynchronization synchronization = bound();
        if (synchronization == null) {
            synchronization = new JournalSynchronization();
            TransactionSynchronizationManager.registerSynchronization(synchronization);
            synchronization.resume();
        }
        synchronization.watchConnection();
        return synchronization.journal;
    }

    private static boolean isInTransaction() {
        return TransactionSynchronizationManager.isSynchronizationActive()
                && TransactionSynchronizationManager.isActualTransactionActive();
    }

    private void watchConnection() {
        if (silentEnd == null) {
            connections.look();
            Bound single = connections.single();
            silentEnd = single == null ? null : new SilentEndCheck(single);
        }
    }

    /** Runs first, so that {@code @TransactionalEventListener} methods find the files in their final state. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void suspend() {
        connections.suspend();
        unbind();
    }

    private void unbind() {
        if (equals(TransactionSynchronizationManager.getResource(Journal.class))) {
            TransactionSynchronizationManager.unbindResource(Journal.class);
        }
    }

    /**
     * Binds this journal to the thread, replacing any stale one. JTA may end a transaction on another thread, which
     * leaves its journal bound to this thread.
     */
    @Override
    public void resume() {
        TransactionSynchronizationManager.unbindResourceIfPossible(Journal.class);
        TransactionSynchronizationManager.bindResource(Journal.class, this);
    }

    @Override
    public void savepoint(Object savepoint) {
        journal.savepoint(savepoint);
    }

    @Override
    public void savepointRollback(Object savepoint) {
        watchConnection();
        if (silentEnd != null) {
            silentEnd.beforeRollbackTo(savepoint);
        }
        journal.rollBackTo(savepoint);
    }

    @Override
    public void beforeCommit(boolean readOnly) {
        journal.requireNoOpenWrite();
        callbacks.add(SpringCall.BEFORE_COMMIT);
    }

    @Override
    public void beforeCompletion() {
        callbacks.add(SpringCall.BEFORE_COMPLETION);
        rows = hibernate == null ? Rows.INSIDE : hibernate.rows();
        connections.look();
        if (!callbacks.contains(SpringCall.BEFORE_COMMIT) && connections.state() == Link.LOST) {
            connection = Link.LOST_EARLIER;
        } else if (rows == Rows.INSIDE) {
            rows = rowsByTheConnection();
        }
    }

    /**
     * Finds out from the connection whether the rows are inside the transaction. A transaction that has only added
     * files skips the database round trip: at worst it leaves those files behind.
     */
    private Rows rowsByTheConnection() {
        if (connections.wereRowsWrittenOutside()) {
            return Rows.OUTSIDE;
        }
        if (!journal.discardsContentAtCommit()) {
            return Rows.INSIDE;
        }
        watchConnection();
        return silentEnd == null ? Rows.INSIDE : silentEnd.rows();
    }

    @Override
    public void afterCommit() {
        callbacks.add(SpringCall.AFTER_COMMIT);
    }

    @Override
    public void afterCompletion(int status) {
        unbind();
        Status reported = switch (status) {
            case STATUS_COMMITTED -> Status.COMMITTED;
            case STATUS_ROLLED_BACK -> Status.ROLLED_BACK;
            default -> Status.UNKNOWN;
        };
        if (reported != Status.COMMITTED && connection != Link.LOST_EARLIER) {
            connection = connections.state();
        }
        Hibernate told = hibernate == null ? Hibernate.SILENT : hibernate.result();
        journal.end(new Evidence(reported, callbacks, told, connection, rows).outcome());
    }
}
