package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.internal.transaction.Evidence.Hibernate;
import io.github.resourcestore.internal.transaction.Evidence.Rows;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hibernate.Transaction;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.resource.transaction.spi.TransactionStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Learns from Hibernate whether it has sent COMMIT, and whether that succeeded. Hibernate is optional, so only this
 * class may load its types.
 */
final class HibernateWatch implements Synchronization {
    private final List<Transaction> watched;
    private final boolean wasOver = isOver();
    private final Runnable beforeSending;
    private Stage stage = Stage.OPEN;

    /** Watches the thread's open Hibernate transactions, if it has any. */
    HibernateWatch(Runnable beforeSending) {
        this.beforeSending = beforeSending;
        this.watched = transactions().filter(Transaction::isActive).toList();
        watched.forEach(transaction -> transaction.registerSynchronization(this));
    }

    /** Hibernate calls this after its flush, just before it sends COMMIT. */
    @Override
    public void beforeCompletion() {
        stage = Stage.SENDING;
        beforeSending.run();
    }

    @Override
    public void afterCompletion(int status) {
        if (status == Status.STATUS_COMMITTED) {
            stage = Stage.COMMITTED;
        } else if (stage == Stage.OPEN) {
            stage = Stage.ROLLED_BACK;
        }
    }

    /**
     * Returns whether the rows are inside Spring's transaction. Call it just before Spring ends the transaction, so
     * that any earlier end must have been the application's own doing.
     */
    Rows rows() {
        if (stage == Stage.COMMITTED || (stage != Stage.OPEN && !isOver())) {
            return Rows.SPLIT_BY_THE_CODE;
        }
        return wasOver && transactions().anyMatch(Transaction::isActive) ? Rows.OUTSIDE : Rows.INSIDE;
    }

    /** Returns what became of Hibernate's transaction. Call it after Spring has ended the transaction. */
    Hibernate result() {
        return switch (stage) {
            case COMMITTED -> Hibernate.COMMITTED;
            case ROLLED_BACK -> Hibernate.GAVE_UP;
            case SENDING -> Hibernate.SILENT;
            case OPEN -> wasOver ? Hibernate.WAS_OVER : failedToRollBack() ? Hibernate.GAVE_UP : Hibernate.SILENT;
        };
    }

    /** Whether Hibernate's rollback failed, as it does on a broken connection. Hibernate then makes no callback. */
    private boolean failedToRollBack() {
        return watched.size() == 1 && watched.get(0).getStatus() == TransactionStatus.FAILED_ROLLBACK;
    }

    /** Whether the thread has sessions and all are outside a transaction, as in a listener after the commit. */
    private static boolean isOver() {
        List<Transaction> bound = transactions().toList();
        return !bound.isEmpty() && bound.stream().noneMatch(Transaction::isActive);
    }

    /** Whether a resource of the thread is a session that takes part in no transaction. */
    static boolean isIdleSession(Object resource) {
        Transaction transaction = transactionOf(resource);
        return transaction != null && !transaction.isActive();
    }

    /** Whether asking Spring for a session's connection would take one from the pool, since no session holds one. */
    static boolean hasNoConnection() {
        List<SessionImplementor> sessions = resources()
                .filter(resource -> transactionOf(resource) != null)
                .map(resource -> sessionOf(((EntityManagerHolder) resource).getEntityManager()))
                .filter(Objects::nonNull)
                .toList();
        return !sessions.isEmpty()
                && sessions.stream()
                        .noneMatch(session -> session.getJdbcCoordinator()
                                .getLogicalConnection()
                                .isPhysicallyConnected());
    }

    private static @Nullable SessionImplementor sessionOf(EntityManager entities) {
        try {
            return entities.unwrap(SessionImplementor.class);
        } catch (PersistenceException | IllegalStateException ex) {
            return null;
        }
    }

    private static Stream<Transaction> transactions() {
        return resources().map(HibernateWatch::transactionOf).filter(Objects::nonNull);
    }

    private static Stream<Object> resources() {
        return TransactionSynchronizationManager.getResourceMap().values().stream();
    }

    private static @Nullable Transaction transactionOf(Object resource) {
        try {
            return resource instanceof EntityManagerHolder holder
                            && holder.getEntityManager().getTransaction() instanceof Transaction transaction
                    ? transaction
                    : null;
        } catch (IllegalStateException ex) {
            // JTA runs the transaction, and gives Spring its true status.
            return null;
        }
    }

    private enum Stage {
        OPEN,
        SENDING,
        COMMITTED,
        ROLLED_BACK
    }
}
