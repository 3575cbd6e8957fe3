package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.internal.transaction.BoundConnections.Bound;
import io.github.resourcestore.internal.transaction.Evidence.Rows;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHolder;

/**
 * Finds out whether the database has given a transaction up over an error that the code caught. COMMIT then reports no
 * error, and Spring says "committed".
 *
 * <ul>
 *   <li>After any error, PostgreSQL refuses each further statement, and takes COMMIT for ROLLBACK. So one statement
 *       before the commit shows it.
 *   <li>After a deadlock, MariaDB and MySQL roll back and go on in a new transaction. That drops all savepoints, so one
 *       is set at the first change and looked for before the commit.
 * </ul>
 */
final class SilentEndCheck {
    private static final String IN_FAILED_TRANSACTION = "25P02";
    private static final int NO_SUCH_SAVEPOINT = 1305;
    private static final String FIRST_SAVEPOINT = ConnectionHolder.SAVEPOINT_NAME_PREFIX + 1;

    private final Connection connection;
    private final Database database;
    private boolean hasMark;
    private boolean restarted;

    /** Starts watching a connection. A failure here is ignored: the commit will fail too, and report it. */
    SilentEndCheck(Bound bound) {
        connection = bound.connection();
        database = databaseOf(connection);
        try {
            // Only the transaction's first savepoint can be the mark. A later one may lie inside a NESTED transaction,
            // and would be released with that.
            hasMark = database == Database.MYSQL
                    && FIRST_SAVEPOINT.equals(((ConnectionHolder) bound.holder())
                            .createSavepoint()
                            .getSavepointName());
        } catch (SQLException ex) {
            hasMark = false;
        }
    }

    private static Database databaseOf(Connection connection) {
        try {
            return switch (String.valueOf(connection.getMetaData().getDatabaseProductName())) {
                case "PostgreSQL" -> Database.POSTGRESQL;
                case "MariaDB", "MySQL" -> Database.MYSQL;
                default -> Database.OTHER;
            };
        } catch (SQLException | RuntimeException ex) {
            return Database.OTHER;
        }
    }

    /**
     * Rolls back to one of Spring's savepoints just before Spring does, to learn whether the savepoint still exists.
     */
    void beforeRollbackTo(Object savepoint) {
        try {
            if (database == Database.MYSQL && savepoint instanceof Savepoint jdbc) {
                restarted |= missesSavepoint("ROLLBACK TO SAVEPOINT " + jdbc.getSavepointName());
            }
        } catch (SQLException ex) {
            // The savepoint has no name, so it is not Spring's.
        }
    }

    /**
     * Asks the database whether the transaction is intact, which takes a round trip. Call it once, just before the end.
     */
    Rows rows() {
        if (database == Database.POSTGRESQL) {
            SQLException failure = failureOf("SELECT 1");
            return failure != null && IN_FAILED_TRANSACTION.equals(failure.getSQLState()) ? Rows.DOOMED : Rows.INSIDE;
        }
        return restarted || (hasMark && missesSavepoint("RELEASE SAVEPOINT " + FIRST_SAVEPOINT))
                ? Rows.SPLIT_BY_THE_DATABASE
                : Rows.INSIDE;
    }

    private boolean missesSavepoint(String sql) {
        SQLException failure = failureOf(sql);
        return failure != null && failure.getErrorCode() == NO_SUCH_SAVEPOINT;
    }

    private @Nullable SQLException failureOf(String sql) {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
            return null;
        } catch (SQLException ex) {
            return ex;
        }
    }

    private enum Database {
        POSTGRESQL,
        MYSQL,
        OTHER
    }
}
