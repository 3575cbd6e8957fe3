package org.example.transactions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.example.transactions.Database.JDBC;
import static org.example.transactions.Database.SERVER;
import static org.example.transactions.Storage.filesOf;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.example.transactions.Database.Server;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.PessimisticLockingFailureException;

/** Errors that a real database raises. Each server answers them in its own way, and the row must keep its file on all. */
@ExtendWith(OutputCaptureExtension.class)
@Timeout(120)
class DatabaseErrorTest {
    private static final Map<String, String> ROLLED_BACK = Map.of("old", "old");
    private static final Map<String, String> COMMITTED = Map.of("new", "new");
    private static final Map<String, String> BOTH = Map.of("old", "old", "new", "new");

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();
    private final ResourceStore files = store.transactional();

    static Stream<Database> databases() {
        return Stream.of(JDBC, Database.JPA);
    }

    @BeforeEach
    void oneRowWithItsFile() {
        store.given("old", "old");
        databases().forEach(database -> {
            database.clear();
            database.commit(() -> database.insert("old"));
            database.sql().execute("create table if not exists counter (id int primary key, total int)");
            database.sql().update("delete from counter");
            for (int id = 1; id <= 20; id++) {
                database.sql().update("insert into counter values (?, 0)", id);
            }
        });
    }

    private void pointTheRowAtANewFile(Database database) {
        files.writeString("new", "new");
        database.sql().update("update entry set path = 'new' where path = 'old'");
    }

    private void replace(Database database) {
        pointTheRowAtANewFile(database);
        files.delete("old");
    }

    private static void insertADuplicate(Database database) {
        database.sql().update("insert into counter values (1, 0)");
    }

    private static void catchADuplicate(Database database) {
        assertThatThrownBy(() -> insertADuplicate(database)).isInstanceOf(DuplicateKeyException.class);
    }

    @ParameterizedTest
    @MethodSource("databases")
    void theFilesFollowWhatTheDatabaseMakesOfACaughtError(Database database, CapturedOutput output) {
        database.commit(() -> {
            replace(database);
            catchADuplicate(database);
        });

        boolean rolledBack = SERVER == Server.POSTGRESQL;
        assertThat(database.rows()).containsExactly(rolledBack ? "old" : "new");
        assertThat(filesOf(store)).isEqualTo(rolledBack ? ROLLED_BACK : COMMITTED);
        assertThat(output.toString()
                        .contains("The database rolled back a transaction that Spring reports as committed"))
                .isEqualTo(rolledBack);
    }

    @Test
    void soDoesAFileThatWasReplacedUnderItsOwnNameAfterTheError() {
        JDBC.commit(() -> {
            catchADuplicate(JDBC);
            files.writeString("old", "replaced");
        });

        assertThat(store).file("old").hasContent(SERVER == Server.POSTGRESQL ? "old" : "replaced");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anErrorInANestedTransactionCostsOnlyThat(boolean firstChangeIsNested) {
        JDBC.commit(() -> {
            if (firstChangeIsNested) {
                JDBC.run(PROPAGATION_NESTED, true, () -> replace(JDBC));
            } else {
                replace(JDBC);
            }
            assertThatThrownBy(() -> JDBC.run(PROPAGATION_NESTED, true, () -> insertADuplicate(JDBC)))
                    .isInstanceOf(DuplicateKeyException.class);
        });

        assertThat(JDBC.rows()).containsExactly("new");
        assertThat(filesOf(store)).isEqualTo(COMMITTED);
    }

    @ParameterizedTest
    @MethodSource("databases")
    void aDeadlockThatIsNotCaughtIsARollback(Database database) {
        assumeAServer();

        assertThatThrownBy(() -> database.commit(() -> {
                    replace(database);
                    loseADeadlock(database);
                }))
                .isInstanceOf(PessimisticLockingFailureException.class);

        assertThat(database.rows()).containsExactly("old");
        assertThat(filesOf(store)).isEqualTo(ROLLED_BACK);
    }

    /** MariaDB goes on in a new transaction, so rows that follow the deadlock are committed, and may name the new file. */
    @ParameterizedTest
    @MethodSource("databases")
    void aDeadlockThatIsCaughtLeavesTheRowItsFile(Database database, CapturedOutput output) {
        assumeAServer();

        database.commit(() -> {
            pointTheRowAtANewFile(database);
            assertThatThrownBy(() -> loseADeadlock(database)).isInstanceOf(PessimisticLockingFailureException.class);
            files.delete("old");
        });

        assertThat(database.rows()).containsExactly("old");
        assertThat(filesOf(store)).isEqualTo(SERVER == Server.POSTGRESQL ? ROLLED_BACK : BOTH);
        assertThat(output).contains(SERVER == Server.POSTGRESQL ? "caught a database error" : "ended it midway");
    }

    /** On MariaDB the deadlock takes the earlier items along. */
    @Test
    void soDoesOneInANestedTransaction() {
        assumeAServer();

        JDBC.commit(() -> {
            JDBC.run(PROPAGATION_NESTED, true, () -> replace(JDBC));
            assertThatThrownBy(() -> JDBC.run(PROPAGATION_NESTED, true, () -> loseADeadlock(JDBC)))
                    .isInstanceOf(RuntimeException.class);
        });

        assertThat(JDBC.rows()).containsExactly(SERVER == Server.POSTGRESQL ? "new" : "old");
        assertThat(filesOf(store)).isEqualTo(SERVER == Server.POSTGRESQL ? COMMITTED : BOTH);
    }

    /** MariaDB sacrifices the transaction that has changed less, and PostgreSQL the one whose timer runs out first. */
    private static void loseADeadlock(Database database) {
        database.sql().update("update counter set total = 1 where id = 1");
        try (Connection rival = database.connect();
                Statement statement = rival.createStatement()) {
            rival.setAutoCommit(false);
            if (SERVER == Server.POSTGRESQL) {
                statement.execute("set deadlock_timeout = '10min'");
            }
            for (int id = 2; id <= 20; id++) {
                statement.execute("update counter set total = 2 where id = " + id);
            }
            CompletableFuture<Void> waiting = CompletableFuture.runAsync(() -> {
                try {
                    statement.execute("update counter set total = 2 where id = 1");
                } catch (SQLException ex) {
                    throw new IllegalStateException(ex);
                }
            });
            if (SERVER == Server.POSTGRESQL) {
                awaitAWaiter(database);
            }
            try {
                database.sql().update("update counter set total = 1 where id = 2");
            } finally {
                waiting.join();
            }
        } catch (SQLException ex) {
            throw new IllegalStateException(ex);
        }
    }

    private static void awaitAWaiter(Database database) throws SQLException {
        try (Connection observer = database.connect();
                Statement statement = observer.createStatement()) {
            for (boolean found = false; !found; ) {
                try (ResultSet locks = statement.executeQuery("select 1 from pg_locks where not granted")) {
                    found = locks.next();
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("databases")
    void aDeferredConstraintThatFailsTheCommitIsARollback(Database database) {
        assumeTrue(SERVER == Server.POSTGRESQL, "Only PostgreSQL has such constraints");
        database.sql().execute("create table if not exists late (id int unique deferrable initially deferred)");

        assertThatThrownBy(() -> database.commit(() -> {
                    replace(database);
                    database.sql().update("insert into late values (1), (1)");
                }))
                .hasStackTraceContaining("duplicate key value");

        assertThat(database.rows()).containsExactly("old");
        assertThat(filesOf(store)).isEqualTo(ROLLED_BACK);
    }

    @ParameterizedTest
    @MethodSource("databases")
    void soIsASerializationFailureAtTheCommit(Database database) {
        assumeTrue(SERVER == Server.POSTGRESQL, "Only PostgreSQL finds one so late");
        List<String> writeSkew = List.of(
                "set transaction isolation level serializable",
                "select sum(total) from counter",
                "update counter set total = 1 where id = %d");

        assertThatThrownBy(() -> database.commit(() -> {
                    writeSkew.forEach(sql -> database.sql().execute(sql.replace("%d", "1")));
                    replace(database);
                    try (Connection rival = database.connect();
                            Statement statement = rival.createStatement()) {
                        rival.setAutoCommit(false);
                        for (String sql : writeSkew) {
                            statement.execute(sql.replace("%d", "2"));
                        }
                        rival.commit();
                    } catch (SQLException ex) {
                        throw new AssertionError(ex);
                    }
                }))
                .hasStackTraceContaining("could not serialize access");

        assertThat(database.rows()).containsExactly("old");
        assertThat(filesOf(store)).isEqualTo(ROLLED_BACK);
    }

    @ParameterizedTest
    @MethodSource("databases")
    void aSessionThatDiesUnnoticedBeforeARollbackIsARollback(Database database) {
        assertThatThrownBy(() -> database.commit(() -> {
                    replace(database);
                    database.breakConnection();
                    throw new IllegalStateException("the code fails for its own reasons");
                }))
                .isInstanceOf(RuntimeException.class);

        assertThat(database.rows()).containsExactly("old");
        assertThat(filesOf(store)).isEqualTo(ROLLED_BACK);
    }

    @Test
    void oneThatDiesBeforeTheFlushIsARollback() {
        assertThatThrownBy(() -> Database.JPA.commit(() -> {
                    files.writeString("new", "new");
                    Database.JPA.breakConnection();
                    Database.JPA.insert("new");
                }))
                .isInstanceOf(RuntimeException.class);

        assertThat(Database.JPA.rows()).containsExactly("old");
        assertThat(filesOf(store)).isEqualTo(ROLLED_BACK);
    }

    @ParameterizedTest
    @MethodSource("databases")
    void oneThatDiesJustBeforeTheCommitRemovesNothing(Database database, CapturedOutput output) {
        assertThatThrownBy(() -> database.commit(() -> {
                    replace(database);
                    database.breakConnection();
                }))
                .isInstanceOf(RuntimeException.class);

        assertThat(database.rows()).containsExactly("old");
        assertThat(filesOf(store)).isEqualTo(BOTH);
        assertThat(output).contains("The connection broke");
    }

    @ParameterizedTest
    @MethodSource("databases")
    void norDoesOneWhoseDeathTheCodeCaught(Database database) {
        assertThatThrownBy(() -> database.commit(() -> {
                    replace(database);
                    database.breakConnection();
                    assertThatThrownBy(database::query).isInstanceOf(DataAccessException.class);
                }))
                .isInstanceOf(RuntimeException.class);

        assertThat(database.rows()).containsExactly("old");
        assertThat(filesOf(store)).containsEntry("old", "old");
    }

    private static void assumeAServer() {
        assumeTrue(SERVER != Server.H2, "H2 cannot be told which transaction is to lose");
    }
}
