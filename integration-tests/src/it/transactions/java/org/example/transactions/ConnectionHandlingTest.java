package org.example.transactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.example.transactions.Storage.filesOf;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.metrics.IMetricsTracker;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionTemplate;

/** Transactions that take their connection late, give it back early, or have none. */
@ExtendWith(OutputCaptureExtension.class)
class ConnectionHandlingTest {
    private static final Map<String, String> RELEASING =
            Map.of("hibernate.connection.handling_mode", "DELAYED_ACQUISITION_AND_RELEASE_AFTER_TRANSACTION");

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();
    private final ResourceStore files = store.transactional();

    @AutoClose
    private HikariDataSource pool;

    @BeforeEach
    void seed() {
        Database.JDBC.clear();
        Database.JPA.clear();
        store.given("old", "old");
    }

    private Database open(String manager, boolean lazy, Map<String, String> hibernateSettings) {
        Database database = new Database(manager, lazy, hibernateSettings);
        pool = database.pool();
        return database;
    }

    private void change() {
        files.writeString("new", "new");
        files.delete("old");
    }

    @Test
    void aRollbackIsUndoneAlthoughHibernateHasReleasedItsConnection() {
        Database database = open("JPA", false, RELEASING);
        database.rollBack(() -> {
            database.insert("new");
            change();
        });

        assertThat(store).hasOnlyFiles("old");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCommitThatLosesSuchAConnectionRemovesNothing(boolean lazy) {
        Database database = open("JPA", lazy, RELEASING);
        database.nextCommit = Database.Commit.LANDS_AND_LOSES_THE_CONNECTION;

        assertThatThrownBy(() -> database.commit(() -> {
                    change();
                    database.insert("new");
                }))
                .isInstanceOf(RuntimeException.class);

        assertThat(database.rows()).containsExactly("new");
        assertThat(store).hasOnlyFiles("old", "new");
    }

    @ParameterizedTest
    @CsvSource({"JDBC, false", "JDBC, true", "JPA, false", "JPA, true"})
    void aLazyTransactionWithoutAStatementTakesNoConnection(String manager, boolean commit) {
        AtomicInteger taken = new AtomicInteger();
        Database database = open(manager, true, Map.of());
        database.pool().setMetricsTrackerFactory((name, statistics) -> new IMetricsTracker() {
            @Override
            public void recordConnectionAcquiredNanos(long nanos) {
                taken.incrementAndGet();
            }
        });

        database.run(TransactionDefinition.PROPAGATION_REQUIRED, commit, this::change);
        assertThat(taken).hasValue(0);

        database.query();
        assertThat(taken).hasValue(1);
        assertThat(store).hasOnlyFiles(commit ? "new" : "old");
    }

    @ParameterizedTest
    @ValueSource(strings = {"in auto-commit mode", "and the connection is given back", "in transactions of their own"})
    void rowsThatAreCommittedOutsideTheTransactionKeepTheirFiles(String how, CapturedOutput output) {
        rollBackWithoutADatabase(() -> {
            change();
            if (how.equals("in transactions of their own")) {
                Database.JPA.commit(() -> Database.JPA.insert("new"));
            } else {
                Database.JDBC.insert("new");
            }
            if (how.equals("and the connection is given back")) {
                Database.JDBC.commit(Database.JDBC::query);
            }
        });

        assertThat(filesOf(store)).containsOnlyKeys("old", "new");
        assertThat(output).containsOnlyOnce("A Spring Batch step needs .transactionManager(...)");
    }

    @Test
    void withoutAnyRowsSuchATransactionRollsItsFilesBack() {
        rollBackWithoutADatabase(this::change);

        assertThat(store).hasOnlyFiles("old");
    }

    private static void rollBackWithoutADatabase(Runnable work) {
        new TransactionTemplate(new NoDatabase()).executeWithoutResult(status -> {
            work.run();
            status.setRollbackOnly();
        });
    }

    /** Like the manager that a Spring Batch step has if it is given none. */
    private static final class NoDatabase extends AbstractPlatformTransactionManager {
        @Override
        protected Object doGetTransaction() {
            return new Object();
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {}

        @Override
        protected void doCommit(DefaultTransactionStatus status) {}

        @Override
        protected void doRollback(DefaultTransactionStatus status) {}
    }
}
