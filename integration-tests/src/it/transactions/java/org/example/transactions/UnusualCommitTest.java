package org.example.transactions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.example.transactions.Storage.filesOf;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import jakarta.persistence.EntityTransaction;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The ends of a transaction at which Spring's own status misleads. */
class UnusualCommitTest {
    private static final Map<String, String> BEFORE = Map.of("old", "old", "deleted", "deleted");
    private static final Map<String, String> NOTHING_REMOVED =
            Map.of("old", "replaced", "deleted", "deleted", "new", "new");

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();
    private final ResourceStore files = store.transactional();

    static Stream<Database> databases() {
        return Stream.of(Database.JDBC, Database.JPA);
    }

    @BeforeEach
    void seed() {
        databases().forEach(Database::clear);
        BEFORE.forEach(store::given);
    }

    @AfterEach
    void removeTheListener() {
        Entry.onInsert = () -> {};
        Database.JPA.afterInsertCommitted = () -> {};
    }

    private void change() {
        files.writeString("old", "replaced");
        files.writeString("new", "new");
        files.delete("deleted");
    }

    @Test
    void anEntityThatIsRejectedInTheFlushIsARollback() {
        Entry.onInsert = () -> {
            throw new IllegalArgumentException("not valid");
        };

        assertThatThrownBy(() -> Database.JPA.commit(() -> {
                    change();
                    Database.JPA.insert("new");
                }))
                .hasStackTraceContaining("not valid");

        assertThat(Database.JPA.rows()).isEmpty();
        assertThat(filesOf(store)).isEqualTo(BEFORE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aListenerThatFailsAfterTheCommitUndoesNothing(boolean changeInTheFlush) {
        Runnable nothing = () -> {};
        Runnable work = changeInTheFlush ? nothing : this::change;
        Entry.onInsert = changeInTheFlush ? this::change : nothing;
        Database.JPA.afterInsertCommitted = () -> {
            throw new IllegalStateException("the index is down");
        };

        assertThatThrownBy(() -> Database.JPA.commit(() -> {
                    Database.JPA.insert("new");
                    work.run();
                }))
                .hasStackTraceContaining("the index is down");

        assertThat(Database.JPA.rows()).containsExactly("new");
        assertThat(filesOf(store)).isEqualTo(Map.of("old", "replaced", "new", "new"));
    }

    @Test
    void norDoesOneThatMadeTheFirstChangeItself() {
        Database.JPA.afterInsertCommitted = () -> {
            change();
            throw new IllegalStateException("the index is down");
        };

        assertThatThrownBy(() -> Database.JPA.commit(() -> Database.JPA.insert("new")))
                .hasStackTraceContaining("the index is down");

        assertThat(Database.JPA.rows()).containsExactly("new");
        assertThat(filesOf(store)).isEqualTo(NOTHING_REMOVED);
    }

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true", "false,false"})
    @ExtendWith(OutputCaptureExtension.class)
    void aBatchThatEndsHibernatesTransactionItselfRemovesNothing(
            boolean commitsMidway, boolean commitsInTheEnd, CapturedOutput output) {
        Database.JPA.run(TransactionDefinition.PROPAGATION_REQUIRED, commitsInTheEnd, () -> {
            EntityTransaction own = Database.JPA.ownTransaction();
            try (OutputStream out = files.newOutputStream("new")) {
                files.delete("deleted");
                if (commitsMidway) {
                    own.commit();
                } else {
                    own.rollback();
                }
                files.writeString("old", "replaced");
                own.begin();
                out.write("new".getBytes(UTF_8));
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
        });

        assertThat(filesOf(store)).isEqualTo(NOTHING_REMOVED);
        assertThat(output).contains("the code ended Hibernate's transaction itself");
    }

    @Test
    void norDoesOneWhoseFirstChangeFallsBetweenTwoOfHibernatesTransactions() {
        Database.JPA.rollBack(() -> {
            EntityTransaction own = Database.JPA.ownTransaction();
            Database.JPA.insert("new");
            own.commit();
            change();
            own.begin();
        });

        assertThat(Database.JPA.rows()).containsExactly("new");
        assertThat(filesOf(store)).isEqualTo(NOTHING_REMOVED);
    }

    @Test
    void rollingItBackAndGivingUpUndoesEverything() {
        Database.JPA.rollBack(() -> {
            change();
            Database.JPA.ownTransaction().rollback();
        });

        assertThat(filesOf(store)).isEqualTo(BEFORE);
    }

    @Test
    void aFirstChangeInTheFlushIsUndoneIfTheCommitIsRefused() {
        Entry.onInsert = this::change;
        Database.JPA.nextCommit = Database.Commit.IS_REFUSED;

        assertThatThrownBy(() -> Database.JPA.commit(() -> Database.JPA.insert("new")))
                .hasStackTraceContaining("A deferred constraint is violated");

        assertThat(Database.JPA.rows()).isEmpty();
        assertThat(filesOf(store)).isEqualTo(BEFORE);
    }

    @Test
    void aFirstChangeInTheFlushSurvivesALostConnection() {
        Entry.onInsert = this::change;
        Database.JPA.nextCommit = Database.Commit.LANDS_AND_LOSES_THE_CONNECTION;

        assertThatThrownBy(() -> Database.JPA.commit(() -> Database.JPA.insert("new")))
                .isInstanceOf(RuntimeException.class);

        assertThat(Database.JPA.rows()).containsExactly("new");
        assertThat(filesOf(store)).isEqualTo(NOTHING_REMOVED);
    }

    @ParameterizedTest
    @MethodSource("databases")
    void soDoesAFirstChangeJustBeforeTheCommit(Database database) {
        database.nextCommit = Database.Commit.LANDS_AND_LOSES_THE_CONNECTION;

        assertThatThrownBy(() -> database.commit(() -> {
                    database.insert("new");
                    TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                        @Override
                        public void beforeCommit(boolean readOnly) {
                            change();
                        }
                    });
                }))
                .isInstanceOf(RuntimeException.class);

        assertThat(database.rows()).containsExactly("new");
        assertThat(filesOf(store)).isEqualTo(NOTHING_REMOVED);
    }

    @ParameterizedTest
    @MethodSource("databases")
    void aConnectionThatBreaksBeforeTheCommitIsARollback(Database database) {
        assertThatThrownBy(() -> database.commit(() -> {
                    change();
                    database.breakConnection();
                    database.query();
                }))
                .isInstanceOf(RuntimeException.class);

        assertThat(filesOf(store)).isEqualTo(BEFORE);
    }

    @Test
    void aQueryOnAnotherDatabaseChangesNothing() {
        Database.JPA.nextCommit = Database.Commit.IS_REFUSED;

        assertThatThrownBy(() -> Database.JPA.commit(() -> {
                    Database.JDBC.query();
                    change();
                }))
                .isInstanceOf(RuntimeException.class);

        assertThat(filesOf(store)).isEqualTo(BEFORE);
    }

    @ParameterizedTest
    @MethodSource("databases")
    @ExtendWith(OutputCaptureExtension.class)
    void workThatJoinsAnEndedTransactionRemovesNothing(Database database, CapturedOutput output) {
        database.commit(
                () -> TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCompletion(int status) {
                        database.commit(() -> change());
                    }
                }));

        assertThat(filesOf(store)).isEqualTo(NOTHING_REMOVED);
        assertThat(output).contains("without REQUIRES_NEW");
    }

    @ParameterizedTest
    @MethodSource("databases")
    void aReadOnlyTransactionCanOnlyRead(Database database) {
        database.readOnly(() -> {
            assertThat(files.readString("old")).isEqualTo("old");
            assertThatThrownBy(() -> files.delete("old")).hasMessageContaining("the transaction is read-only");
            assertThatThrownBy(this::change).hasMessageContaining("the transaction is read-only");
        });

        assertThat(filesOf(store)).isEqualTo(BEFORE);
    }

    @Test
    void aDeleteThatWaitsForTheCommitDoesNotEscapeTheAssertions() {
        Database.JDBC.rollBack(() -> {
            files.delete("deleted");

            assertThat(store).hasNoWrites("old");
            assertThatThrownBy(() -> assertThat(store).hasNoWrites())
                    .hasMessageContaining("delete 'deleted', in a transaction that has not committed");
            assertThatThrownBy(() -> assertThat(store).doesNotHaveFile("deleted"))
                    .hasMessageContaining("takes effect only when that commits");
        });
    }
}
