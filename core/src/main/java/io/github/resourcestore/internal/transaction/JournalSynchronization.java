package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.internal.transaction.Change.Outcome;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** Ties a journal to the Spring transaction of the current thread. */
final class JournalSynchronization implements TransactionSynchronization {
    private static final boolean HAS_JDBC = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.ConnectionHolder", Journal.class.getClassLoader());

    private final Journal journal = new Journal();
    private BooleanSupplier lostDuringCommit = () -> false;

    private JournalSynchronization() {}

    /** Null if the thread's transaction has changed no file, or it has no transaction. */
    static @Nullable Journal current() {
        return isInTransaction()
                        && TransactionSynchronizationManager.getResource(Journal.class) instanceof Journal journal
                        && !journal.hasEnded()
                ? journal
                : null;
    }

    /** Null outside a transaction. */
    static @Nullable Journal currentOrNew() {
        Journal current = current();
        if (current != null || !isInTransaction()) {
            return current;
        }
        JournalSynchronization synchronization = new JournalSynchronization();
        TransactionSynchronizationManager.registerSynchronization(synchronization);
        synchronization.resume();
        return synchronization.journal;
    }

    private static boolean isInTransaction() {
        return TransactionSynchronizationManager.isSynchronizationActive()
                && TransactionSynchronizationManager.isActualTransactionActive();
    }

    /** First, so that the application's listeners find the files as they will stay. */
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
        if (HAS_JDBC) {
            lostDuringCommit = BoundConnections.ofThisThread()::anyIsLost;
        }
    }

    /** Spring reports a rollback for any commit that JPA fails, even if the connection broke after the database had committed. */
    @Override
    public void afterCompletion(int status) {
        suspend();
        boolean rolledBack = status == STATUS_ROLLED_BACK && !lostDuringCommit.getAsBoolean();
        journal.end(
                status == STATUS_COMMITTED ? Outcome.COMMITTED : rolledBack ? Outcome.ROLLED_BACK : Outcome.UNKNOWN);
    }
}
