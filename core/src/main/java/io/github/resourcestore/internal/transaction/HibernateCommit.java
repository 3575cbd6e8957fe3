package io.github.resourcestore.internal.transaction;

import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.hibernate.Transaction;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Hears from Hibernate whether the database has committed. Spring reports a rollback if a listener, such as a search index's, fails after that. */
record HibernateCommit(Consumer<Boolean> onEnd) implements Synchronization {

    /** Does nothing if the thread's transaction is not Hibernate's own. */
    static void listen(Consumer<Boolean> onEnd) {
        bound().stream()
                .filter(Transaction::isActive)
                .forEach(transaction -> transaction.registerSynchronization(new HibernateCommit(onEnd)));
    }

    /** Whether the thread's sessions are all outside a transaction, as in a listener that Hibernate calls after the commit. */
    static boolean isOver() {
        List<Transaction> bound = bound();
        return !bound.isEmpty() && bound.stream().noneMatch(Transaction::isActive);
    }

    private static List<Transaction> bound() {
        List<Transaction> transactions = new ArrayList<>();
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            try {
                if (resource instanceof EntityManagerHolder holder
                        && holder.getEntityManager().getTransaction() instanceof Transaction transaction) {
                    transactions.add(transaction);
                }
            } catch (IllegalStateException ex) {
                // JTA runs the transaction, and gives Spring its true status.
            }
        }
        return transactions;
    }

    @Override
    public void beforeCompletion() {}

    @Override
    public void afterCompletion(int status) {
        onEnd.accept(status == Status.STATUS_COMMITTED);
    }
}
