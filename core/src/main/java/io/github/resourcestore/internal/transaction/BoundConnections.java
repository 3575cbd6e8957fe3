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

    /**
     * Text in the {@code toString()} of Spring's lazy connection proxy, the only sign that it has no real connection
     * yet.
     */
    private static final String NOT_FETCHED = "Lazy Connection proxy";

    private static final int TIMEOUT_SECONDS = 5;

    /**
     * The connections that are not in auto-commit mode, by holder. After the commit, a holder may have released its
     * own.
     */
    private final Map<Object, Connection> transactional = new HashMap<>();

    private final Set<Seen> seen = EnumSet.noneOf(Seen.class);

    private static boolean isPresent(String type) {
        return ClassUtils.isPresent(type, BoundConnections.class.getClassLoader());
    }

    /** Records the connections and other resources that are bound to the thread's transaction now. */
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
            // The JPA provider has closed its session. What an earlier look() recorded still holds.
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
     * Whether a database was used during the transaction without being covered by it, as under Spring Batch's default
     * transaction manager. If the transaction has its own connection, another one in auto-commit mode is assumed to be
     * a query on a different database.
     */
    boolean wereRowsWrittenOutside() {
        return !seen.contains(Seen.OWN_CONNECTION)
                && (seen.contains(Seen.AUTO_COMMIT_CONNECTION)
                        || (seen.contains(Seen.SUSPENSION) && !seen.contains(Seen.OTHER_RESOURCE)));
    }

    /** Returns the transaction's connection as of the last {@link #look()}, or null unless it has exactly one. */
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

    /**
     * Returns the connections that are really open. Those that Spring has unbound are left out: they belong to other
     * data sources, and were only lent to the transaction.
     */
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

    /**
     * A connection and its {@code ConnectionHolder}. The holder is an {@code Object} because Spring JDBC may be absent.
     */
    record Bound(Object holder, Connection connection) {}

    private enum Seen {
        OWN_CONNECTION,
        AUTO_COMMIT_CONNECTION,
        /** Such as the session of a database that does not use JDBC. */
        OTHER_RESOURCE,
        SUSPENSION
    }
}
