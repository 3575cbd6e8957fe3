package org.example.transactions;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.h2.jdbc.JdbcConnection;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PostInsertEvent;
import org.hibernate.event.spi.PostInsertEventListener;
import org.hibernate.persister.entity.EntityPersister;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.AbstractDataSource;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.EntityManagerFactoryUtils;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** H2, or the server that the property {@code database} names, behind a pool and with one of Spring's transaction managers. Its next commit can be made to fail. */
final class Database {
    private static final String URL = System.getProperty("database", "jdbc:h2:mem:");

    static final Server SERVER = Server.valueOf(URL.split(":", 3)[1].toUpperCase(Locale.ROOT));
    static final Database JDBC = new Database("JDBC", false, Map.of());
    static final Database JPA = new Database("JPA", false, Map.of());

    volatile Commit nextCommit = Commit.WORKS;

    /** Hibernate calls this after the commit of each new row, as it does a search index. */
    volatile Runnable afterInsertCommitted = () -> {};

    private final String name;
    private final HikariDataSource pool = new HikariDataSource();
    private final JdbcTemplate sql;
    private final PlatformTransactionManager transactions;
    private final Consumer<String> insert;

    /**
     * Opens a pool on the database {@code JDBC} or {@code JPA}, with the manager of that name.
     *
     * @param lazy whether a transaction takes its connection only at its first statement
     */
    Database(String name, boolean lazy, Map<String, String> hibernateSettings) {
        this.name = name;
        pool.setDataSource(new AbstractDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                return failingOnRequest(connect());
            }

            @Override
            public Connection getConnection(String user, String password) throws SQLException {
                return getConnection();
            }

            @Override
            public void setLoginTimeout(int seconds) {}
        });
        DataSource source = lazy ? new LazyConnectionDataSourceProxy(pool) : pool;
        sql = new JdbcTemplate(source);
        sql.execute("create table if not exists entry (path varchar(255) primary key)");
        if (name.equals("JDBC")) {
            transactions = new JdbcTransactionManager(source);
            insert = path -> sql.update("insert into entry values (?)", path);
            return;
        }
        LocalContainerEntityManagerFactoryBean setUp = new LocalContainerEntityManagerFactoryBean();
        setUp.setDataSource(source);
        setUp.setJpaPropertyMap(hibernateSettings);
        setUp.setPackagesToScan(Entry.class.getPackageName());
        setUp.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
        setUp.afterPropertiesSet();
        EntityManagerFactory factory = setUp.getObject();
        PostInsertEventListener listener = new PostInsertEventListener() {
            @Override
            public void onPostInsert(PostInsertEvent event) {
                afterInsertCommitted.run();
            }

            @Override
            public boolean requiresPostCommitHandling(EntityPersister persister) {
                return true;
            }
        };
        factory.unwrap(SessionFactoryImplementor.class)
                .getServiceRegistry()
                .requireService(EventListenerRegistry.class)
                .appendListeners(EventType.POST_COMMIT_INSERT, listener);
        EntityManager entities = SharedEntityManagerCreator.createSharedEntityManager(factory);
        transactions = new JpaTransactionManager(factory);
        insert = path -> entities.persist(new Entry(path));
    }

    /** A connection past the pool, as another program has. */
    Connection connect() throws SQLException {
        String options = SERVER == Server.H2 ? ";DB_CLOSE_DELAY=-1" : "";
        return DriverManager.getConnection(URL + name.toLowerCase(Locale.ROOT) + options, "test", "");
    }

    private Connection failingOnRequest(Connection real) {
        return (Connection) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Connection.class}, (proxy, method, arguments) -> {
                    Commit commit = method.getName().equals("commit") ? nextCommit : Commit.WORKS;
                    if (commit != Commit.WORKS) {
                        nextCommit = Commit.WORKS;
                        if (commit == Commit.IS_REFUSED) {
                            real.rollback();
                            throw new SQLException("A deferred constraint is violated", "23505", 23505);
                        }
                        real.commit();
                        real.close();
                        throw new SQLException("The connection was reset", "08006");
                    }
                    try {
                        return method.invoke(real, arguments);
                    } catch (InvocationTargetException ex) {
                        // By this state the pool knows a lost connection.
                        throw real.isClosed() ? new SQLException("The connection is closed", "08003") : ex.getCause();
                    }
                });
    }

    void insert(String path) {
        insert.accept(path);
    }

    /** Hibernate's own transaction, past Spring. */
    EntityTransaction ownTransaction() {
        EntityManagerFactory factory = ((JpaTransactionManager) transactions).getEntityManagerFactory();
        return EntityManagerFactoryUtils.getTransactionalEntityManager(factory).getTransaction();
    }

    void query() {
        sql.execute("select 1");
    }

    JdbcTemplate sql() {
        return sql;
    }

    HikariDataSource pool() {
        return pool;
    }

    /** A server ends the transaction's session, and the client learns of it only at its next statement. */
    void breakConnection() {
        try (Connection other = connect();
                Statement statement = other.createStatement()) {
            switch (SERVER) {
                case H2 ->
                    DataSourceUtils.getConnection(sql.getDataSource())
                            .unwrap(JdbcConnection.class)
                            .close();
                case POSTGRESQL ->
                    statement.execute("select pg_terminate_backend(%d, 60000)"
                            .formatted(sql.queryForObject("select pg_backend_pid()", Long.class)));
                case MARIADB -> statement.execute("kill " + sql.queryForObject("select connection_id()", Long.class));
            }
        } catch (SQLException ex) {
            throw new IllegalStateException(ex);
        }
    }

    void readOnly(Runnable work) {
        TransactionTemplate template = new TransactionTemplate(transactions);
        template.setReadOnly(true);
        template.executeWithoutResult(status -> work.run());
    }

    void clear() {
        sql.update("delete from entry");
    }

    List<String> rows() {
        return sql.queryForList("select path from entry order by path", String.class);
    }

    void commit(Runnable work) {
        run(TransactionDefinition.PROPAGATION_REQUIRED, true, work);
    }

    void rollBack(Runnable work) {
        run(TransactionDefinition.PROPAGATION_REQUIRED, false, work);
    }

    void run(int propagation, boolean commit, Runnable work) {
        run(propagation, () -> commit, work);
    }

    /** Whether to commit is asked when the work is done. */
    void run(int propagation, BooleanSupplier commit, Runnable work) {
        TransactionTemplate template = new TransactionTemplate(transactions);
        template.setPropagationBehavior(propagation);
        template.executeWithoutResult(status -> {
            work.run();
            if (!commit.getAsBoolean()) {
                status.setRollbackOnly();
            }
        });
    }

    @Override
    public String toString() {
        return name;
    }

    enum Server {
        H2,
        POSTGRESQL,
        MARIADB
    }

    enum Commit {
        WORKS,
        IS_REFUSED,
        LANDS_AND_LOSES_THE_CONNECTION
    }
}
