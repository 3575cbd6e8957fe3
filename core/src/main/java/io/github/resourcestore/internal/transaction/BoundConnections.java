package io.github.resourcestore.internal.transaction;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The JDBC connections of a transaction. If they outlive a failed commit, the database has answered, and has not committed. */
record BoundConnections(List<Connection> connections) {
    private static final int TIMEOUT_SECONDS = 5;

    static BoundConnections ofThisThread() {
        List<Connection> connections = new ArrayList<>();
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            if (resource instanceof ConnectionHolder holder && holder.getConnectionHandle() != null) {
                connections.add(holder.getConnection());
            }
        }
        return new BoundConnections(connections);
    }

    boolean anyIsLost() {
        try {
            for (Connection connection : connections) {
                if (!connection.isValid(TIMEOUT_SECONDS)) {
                    return true;
                }
            }
            return false;
        } catch (SQLException | RuntimeException ex) {
            return true;
        }
    }
}
