package io.github.resourcestore.internal.transaction;

import java.util.Set;

/**
 * Everything that is known about a transaction when it has ended, and the rule that derives its outcome from that.
 *
 * <p>Spring's status is not enough. It says "committed" when PostgreSQL has silently rolled back. With JPA it says
 * "rolled back" when the connection broke after the commit, and "unknown" when an entity failed validation.
 *
 * @param callbacks the synchronization callbacks that Spring made. If the first file changes during the commit, as in a
 *     JPA listener, the earlier callbacks are missed.
 */
record Evidence(Status status, Set<SpringCall> callbacks, Hibernate hibernate, Link connection, Rows rows) {

    Outcome outcome() {
        if (rows == Rows.SPLIT_BY_THE_CODE) {
            return Outcome.ENDED_BY_THE_CODE;
        }
        if (status == Status.COMMITTED || hibernate == Hibernate.COMMITTED) {
            return switch (rows) {
                case DOOMED -> Outcome.ROLLED_BACK_IN_SILENCE;
                case SPLIT_BY_THE_DATABASE -> Outcome.ENDED_BY_THE_DATABASE;
                default -> Outcome.COMMITTED;
            };
        }
        if (!isRolledBack()) {
            return connection == Link.LOST ? Outcome.CONNECTION_LOST : Outcome.UNREPORTED;
        }
        return rows == Rows.OUTSIDE ? Outcome.ROWS_WERE_OUTSIDE : Outcome.ROLLED_BACK;
    }

    /**
     * Whether the rollback is certain: either COMMIT was never sent, or it failed on a connection that still works, so
     * the database refused it.
     */
    private boolean isRolledBack() {
        boolean watchedFromTheStart = callbacks.contains(SpringCall.BEFORE_COMPLETION);
        if (hibernate == Hibernate.WAS_OVER && !watchedFromTheStart) {
            return false;
        }
        if (connection == Link.LOST_EARLIER || (hibernate == Hibernate.GAVE_UP && watchedFromTheStart)) {
            return true;
        }
        if (status == Status.ROLLED_BACK) {
            return connection != Link.LOST;
        }
        // Work that joins a transaction which has ended gets the status "unknown" too, and may yet be committed.
        boolean commitFailed = (callbacks.contains(SpringCall.BEFORE_COMMIT) || !watchedFromTheStart)
                && !callbacks.contains(SpringCall.AFTER_COMMIT);
        return commitFailed && connection == Link.ALIVE;
    }

    /** What Spring reports. */
    enum Status {
        COMMITTED,
        ROLLED_BACK,
        UNKNOWN
    }

    /** The methods of Spring's {@code TransactionSynchronization}. */
    enum SpringCall {
        BEFORE_COMMIT,
        BEFORE_COMPLETION,
        AFTER_COMMIT
    }

    /** What became of Hibernate's own transaction. */
    enum Hibernate {
        /** There is no Hibernate transaction, or it reveals nothing: it is still open, or its COMMIT failed. */
        SILENT,
        /** It had ended before the first file changed. */
        WAS_OVER,
        /** It ended without announcing a COMMIT. */
        GAVE_UP,
        COMMITTED
    }

    /** The state of the transaction's JDBC connection. */
    enum Link {
        /** There is none, or there was no need to look. */
        NONE,
        ALIVE,
        /** It no longer works, and COMMIT may have got through before that. */
        LOST,
        /** It had stopped working before COMMIT could be sent. */
        LOST_EARLIER
    }

    /** Whether the database rows are committed and rolled back together with Spring's transaction. */
    enum Rows {
        INSIDE,
        /** Some may have been committed on their own, so a rollback does not take them back. */
        OUTSIDE,
        /** The database will answer COMMIT with a rollback. */
        DOOMED,
        /** The database ended the transaction and began another, so a commit covers only the later rows. */
        SPLIT_BY_THE_DATABASE,
        /** The application's code ended the transaction itself, so neither a commit nor a rollback covers all rows. */
        SPLIT_BY_THE_CODE
    }
}
