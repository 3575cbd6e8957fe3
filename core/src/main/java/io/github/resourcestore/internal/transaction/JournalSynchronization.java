package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.internal.transaction.Change.Outcome;
import java.io.IOException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** Ties a journal to the Spring transaction of the current thread. */
final class JournalSynchronization implements TransactionSynchronization {
    private static final boolean HAS_HIBERNATE = Stream.of(
                    "org.hibernate.Transaction", "org.springframework.orm.jpa.EntityManagerHolder")
            .allMatch(type -> ClassUtils.isPresent(type, JournalSynchronization.class.getClassLoader()));

    private final Journal journal = new Journal();
    private final BoundConnections connections = new BoundConnections();

    // One that is registered during the commit, as by a JPA listener, misses the callbacks that are over by then.
    private boolean sawBeforeCommit;
    private boolean sawBeforeCompletion;
    private boolean sawAfterCommit;
    private boolean lostBeforeCompletion;
    private boolean hibernateEnded;
    private boolean hibernateCommitted;
    private boolean beganAfterHibernate;

    /** Batch code has committed Hibernate's transaction itself, or begun another, so some rows may be committed and others not. */
    private boolean endedMidway;

    private JournalSynchronization() {}

    /** Null if the thread's transaction has changed no file, or it has no transaction. */
    static @Nullable Journal current() {
        return isInTransaction()
                        && TransactionSynchronizationManager.getResource(Journal.class) instanceof Journal journal
                        && !journal.hasEnded()
                ? journal
                : null;
    }

    /** For a change. Null outside a transaction. */
    static @Nullable Journal currentOrNew() throws IOException {
        if (isInTransaction() && TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
            throw new IOException(
                    "the transaction is read-only, so JPA would not save the row that goes with this change. Make the transaction writable, or use the plain store");
        }
        Journal current = current();
        if (current != null || !isInTransaction()) {
            return current;
        }
        JournalSynchronization synchronization = new JournalSynchronization();
        TransactionSynchronizationManager.registerSynchronization(synchronization);
        synchronization.resume();
        if (HAS_HIBERNATE) {
            synchronization.beganAfterHibernate = HibernateCommit.isOver();
            HibernateCommit.listen(synchronization::afterHibernate);
        }
        return synchronization.journal;
    }

    private static boolean isInTransaction() {
        return TransactionSynchronizationManager.isSynchronizationActive()
                && TransactionSynchronizationManager.isActualTransactionActive();
    }

    /** First, so that {@code @TransactionalEventListener} methods find the files as they will stay. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void suspend() {
        if (journal.equals(TransactionSynchronizationManager.getResource(Journal.class))) {
            TransactionSynchronizationManager.unbindResource(Journal.class);
        }
    }

    /** JTA may end a transaction on another thread, which leaves its journal bound to this one. */
    @Override
    public void resume() {
        TransactionSynchronizationManager.unbindResourceIfPossible(Journal.class);
        TransactionSynchronizationManager.bindResource(Journal.class, journal);
    }

    @Override
    public void savepoint(Object savepoint) {
        journal.savepoint(savepoint);
    }

    @Override
    public void savepointRollback(Object savepoint) {
        journal.rollBackTo(savepoint);
    }

    @Override
    public void beforeCommit(boolean readOnly) {
        journal.requireNoOpenWrite();
        sawBeforeCommit = true;
    }

    @Override
    public void beforeCompletion() {
        sawBeforeCompletion = true;
        endedMidway = hibernateCommitted || (hibernateEnded && !HibernateCommit.isOver());
        connections.remember();
        lostBeforeCompletion = !sawBeforeCommit && connections.state() == BoundConnections.State.LOST;
    }

    @Override
    public void afterCommit() {
        sawAfterCommit = true;
    }

    @Override
    public void afterCompletion(int status) {
        suspend();
        journal.end(outcomeOf(status));
    }

    private void afterHibernate(boolean committed) {
        hibernateEnded = true;
        hibernateCommitted = committed;
    }

    /**
     * Spring's status is not enough when a commit fails. With JPA, it says "rolled back" even if the connection broke after the database had committed, and "unknown" for an entity that fails validation. A connection that still works shows that the database has had its say.
     */
    private Outcome outcomeOf(int status) {
        if (endedMidway) {
            return Outcome.UNKNOWN;
        }
        if (status == STATUS_COMMITTED || hibernateCommitted) {
            return Outcome.COMMITTED;
        }
        if (beganAfterHibernate && !sawBeforeCompletion) {
            return Outcome.UNKNOWN;
        }
        if (lostBeforeCompletion) {
            return Outcome.ROLLED_BACK;
        }
        BoundConnections.State state = connections.state();
        // Work that joins a transaction which has ended gets the status "unknown" too, and may yet be committed.
        boolean commitFailed = (sawBeforeCommit || !sawBeforeCompletion) && !sawAfterCommit;
        boolean rolledBack = status == STATUS_ROLLED_BACK
                ? state != BoundConnections.State.LOST
                : commitFailed && state == BoundConnections.State.ALIVE;
        return rolledBack ? Outcome.ROLLED_BACK : Outcome.UNKNOWN;
    }
}
