package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.internal.transaction.Evidence.Link;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHandle;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.SimpleConnectionHandle;
import org.springframework.transaction.support.ResourceHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** The JDBC connections that one transaction uses. No method takes a connection from the pool, so none waits for it. */
final class BoundConnections {
    private static final boolean HAS_JDBC = isPresent("org.springframework.jdbc.datasource.ConnectionHolder");

    static final boolean HAS_HIBERNATE = Stream.of(
                    "org.hibernate.Transaction", "org.springframework.orm.jpa.EntityManagerHolder")
            .allMatch(BoundConnections::isPresent);

    /** Spring's lazy connection tells in no other way that it has no real one yet. */
    private static final String NOT_FETCHED = "Lazy Connection proxy";

    private static final int TIMEOUT_SECONDS = 5;

    /** By their holders. After the commit, a holder may have given its connection back. */
    private final Map<Object, Connection> transactional = new HashMap<>();

    private final Set<Seen> seen = EnumSet.noneOf(Seen.class);

    private static boolean isPresent(String type) {
        return ClassUtils.isPresent(type, BoundConnections.class.getClassLoader());
    }

    /** Takes note of what the thread's transaction uses at this moment. */
    void look() {
        for (Object resource : resources()) {
            if (HAS_JDBC && resource instanceof ConnectionHolder holder) {
                lookAt(holder);
            } else if (resource instanceof ResourceHolder
                    && !(HAS_HIBERNATE && HibernateWatch.isIdleSession(resource))) {
                seen.add(Seen.OTHER_RESOURCE);
            }
        }
    }

    private void lookAt(ConnectionHolder holder) {
        ConnectionHandle handle = holder.getConnectionHandle();
        if (handle == null) {
            return;
        }
        try {
            boolean missing =
                    !(handle instanceof SimpleConnectionHandle) && HAS_HIBERNATE && HibernateWatch.hasNoConnection();
            Connection connection = missing ? null : handle.getConnection();
            if (connection != null && isInAutoCommit(connection)) {
                seen.add(Seen.AUTO_COMMIT_CONNECTION);
                return;
            }
            if (connection != null) {
                transactional.put(holder, connection);
            }
        } catch (RuntimeException ex) {
            // The provider has closed its session. What an earlier look has noted still holds.
        }
        seen.add(Seen.OWN_CONNECTION);
    }

    private static boolean isInAutoCommit(Connection connection) {
        try {
            return isFetched(connection) && connection.getAutoCommit();
        } catch (SQLException ex) {
            return false;
        }
    }

    private static boolean isFetched(Connection connection) {
        return !String.valueOf(connection).contains(NOT_FETCHED);
    }

    /** To be called before Spring suspends the transaction for other work. */
    void suspend() {
        look();
        seen.add(Seen.SUSPENSION);
    }

    /**
     * Whether the transaction covers no database although one was used during it, as under Spring Batch's default
     * manager. Beside a connection of its own, one in auto-commit mode is taken for a query on another database.
     */
    boolean wereRowsWrittenOutside() {
        return !seen.contains(Seen.OWN_CONNECTION)
                && (seen.contains(Seen.AUTO_COMMIT_CONNECTION)
                        || (seen.contains(Seen.SUSPENSION) && !seen.contains(Seen.OTHER_RESOURCE)));
    }

    /** The transaction's connection as of the last look. Null unless it has exactly one. */
    @Nullable
    Bound single() {
        List<Bound> all = fetched();
        return all.size() == 1 ? all.get(0) : null;
    }

    /** Asks each connection whether it works, which takes a round trip. */
    Link state() {
        try {
            List<Bound> all = fetched();
            for (Bound bound : all) {
                if (!bound.connection.isValid(TIMEOUT_SECONDS)) {
                    return Link.LOST;
                }
            }
            return all.isEmpty() ? Link.NONE : Link.ALIVE;
        } catch (SQLException | RuntimeException ex) {
            return Link.LOST;
        }
    }

    /** Leaves out those that Spring has unbound: other data sources had only lent them to the transaction. */
    private List<Bound> fetched() {
        Collection<Object> bound = resources();
        return transactional.entrySet().stream()
                .filter(entry -> bound.contains(entry.getKey()))
                .map(entry -> new Bound(entry.getKey(), entry.getValue()))
                .filter(one -> isFetched(one.connection))
                .toList();
    }

    private static Collection<Object> resources() {
        return TransactionSynchronizationManager.getResourceMap().values();
    }

    /** A connection and its {@code ConnectionHolder}, a type that is missing without Spring's JDBC support. */
    record Bound(Object holder, Connection connection) {}

    private enum Seen {
        OWN_CONNECTION,
        AUTO_COMMIT_CONNECTION,
        /** Such as the session of a database that does not use JDBC. */
        OTHER_RESOURCE,
        SUSPENSION
    }
}
