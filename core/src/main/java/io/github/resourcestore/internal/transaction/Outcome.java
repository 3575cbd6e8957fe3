package io.github.resourcestore.internal.transaction;

import org.jspecify.annotations.Nullable;

/** How a transaction has ended. In each outcome that is neither a commit nor a rollback, no file is removed. */
enum Outcome {
    COMMITTED(null),
    ROLLED_BACK(null),
    ROLLED_BACK_IN_SILENCE("The code caught a database error and went on, but after any error PostgreSQL rolls the"
            + " whole transaction back. Let the error pass, or run the statement in a transaction of its own"),
    CONNECTION_LOST("The connection broke, or was given up, during the commit"),
    ENDED_BY_THE_CODE("That is because the code ended Hibernate's transaction itself. Give each part of the work a"
            + " Spring transaction of its own"),
    ENDED_BY_THE_DATABASE("The database ended it midway, as after a deadlock that the code caught, or a statement"
            + " that commits, such as TRUNCATE"),
    ROWS_WERE_OUTSIDE("The transaction that Spring rolled back covered no database, so rows may have been committed in"
            + " auto-commit mode or by another transaction. Use the database's transaction manager. A Spring Batch step needs"
            + " .transactionManager(...) for that"),
    UNREPORTED("Its manager did not say. The work may have joined a transaction that was over, as in an AFTER_COMMIT"
            + " listener without REQUIRES_NEW");

    /** What the warning says about the cause. Null for the two ordinary outcomes, which get no warning. */
    final @Nullable String cause;

    Outcome(@Nullable String cause) {
        this.cause = cause;
    }

    boolean isRollback() {
        return this == ROLLED_BACK || this == ROLLED_BACK_IN_SILENCE;
    }
}
