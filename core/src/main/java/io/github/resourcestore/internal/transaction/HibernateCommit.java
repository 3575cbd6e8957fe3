package io.github.resourcestore.internal.transaction;

import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import org.hibernate.Transaction;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Hears from Hibernate that the database has committed. Spring reports a rollback if a listener, such as a search index's, fails after that. */
record HibernateCommit(Runnable onCommit) implements Synchronization {

    /** Does nothing if the thread's transaction is not Hibernate's own. */
    static void listen(Runnable onCommit) {
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            try {
                if (resource instanceof EntityManagerHolder holder
                        && holder.getEntityManager().getTransaction() instanceof Transaction transaction
                        && transaction.isActive()) {
                    transaction.registerSynchronization(new HibernateCommit(onCommit));
                }
            } catch (IllegalStateException ex) {
                // JTA runs the transaction, and gives Spring its true status.
            }
        }
    }

    @Override
    public void beforeCompletion() {}

    @Override
    public void afterCompletion(int status) {
        if (status == Status.STATUS_COMMITTED) {
            onCommit.run();
        }
    }
}
