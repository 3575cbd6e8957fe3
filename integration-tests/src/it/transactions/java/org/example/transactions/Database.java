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
import java.util.List;
import java.util.function.Consumer;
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
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.EntityManagerFactoryUtils;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

/** H2 behind a pool, with one of Spring's transaction managers. Its next commit can be made to fail. */
final class Database {
    static final Database JDBC = new Database("JDBC");
    static final Database JPA = new Database("JPA");

    volatile Commit nextCommit = Commit.WORKS;

    /** Hibernate calls this after the commit of each new row, as it does a search index. */
    volatile Runnable afterInsertCommitted = () -> {};

    private final String name;
    private final JdbcTemplate sql;
    private final PlatformTransactionManager transactions;
    private final Consumer<String> insert;

    private Database(String name) {
        this.name = name;
        HikariDataSource pool = new HikariDataSource();
        pool.setDataSource(new AbstractDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                return failingOnRequest(DriverManager.getConnection("jdbc:h2:mem:" + name + ";DB_CLOSE_DELAY=-1"));
            }

            @Override
            public Connection getConnection(String user, String password) throws SQLException {
                return getConnection();
            }

            @Override
            public void setLoginTimeout(int seconds) {}
        });
        sql = new JdbcTemplate(pool);
        sql.execute("create table entry (path varchar(255) primary key)");
        if (name.equals("JDBC")) {
            transactions = new JdbcTransactionManager(pool);
            insert = path -> sql.update("insert into entry values (?)", path);
            return;
        }
        LocalContainerEntityManagerFactoryBean setUp = new LocalContainerEntityManagerFactoryBean();
        setUp.setDataSource(pool);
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

    void breakConnection() {
        try {
            DataSourceUtils.getConnection(sql.getDataSource())
                    .unwrap(JdbcConnection.class)
                    .close();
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
        TransactionTemplate template = new TransactionTemplate(transactions);
        template.setPropagationBehavior(propagation);
        template.executeWithoutResult(status -> {
            work.run();
            if (!commit) {
                status.setRollbackOnly();
            }
        });
    }

    @Override
    public String toString() {
        return name;
    }

    enum Commit {
        WORKS,
        IS_REFUSED,
        LANDS_AND_LOSES_THE_CONNECTION
    }
}
