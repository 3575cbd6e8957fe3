package io.github.resourcestore.internal.transaction;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** The JDBC connections of the thread's transaction. */
final class BoundConnections {
    private static final boolean HAS_JDBC = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.ConnectionHolder", BoundConnections.class.getClassLoader());
    private static final int TIMEOUT_SECONDS = 5;

    /** After the commit, a holder may take a new connection from the pool. */
    private final Map<Object, Connection> beforeTheCommit = new HashMap<>();

    void remember() {
        beforeTheCommit.putAll(bound());
    }

    /** Spring has by then unbound the connections that other data sources had lent to the transaction. */
    State state() {
        try {
            Map<Object, Connection> bound = bound();
            for (Map.Entry<Object, Connection> one : bound.entrySet()) {
                if (!beforeTheCommit.getOrDefault(one.getKey(), one.getValue()).isValid(TIMEOUT_SECONDS)) {
                    return State.LOST;
                }
            }
            return bound.isEmpty() ? State.NONE : State.ALIVE;
        } catch (SQLException | RuntimeException ex) {
            return State.LOST;
        }
    }

    private static Map<Object, Connection> bound() {
        Map<Object, Connection> connections = new HashMap<>();
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            if (HAS_JDBC && resource instanceof ConnectionHolder holder && holder.getConnectionHandle() != null) {
                connections.put(holder, holder.getConnection());
            }
        }
        return connections;
    }

    enum State {
        NONE,
        ALIVE,
        LOST
    }
}
