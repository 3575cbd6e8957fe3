package org.example.transactions;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.example.transactions.Storage.filesOf;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NOT_SUPPORTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.transaction.NestedTransactionNotSupportedException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Each rule of the view, on each kind of store under each transaction manager. */
class TransactionalViewTest {

    @Nested
    class JdbcOnDisk extends Rules {
        JdbcOnDisk() {
            super(Database.JDBC, Storage.DISK);
        }
    }

    @Nested
    class JdbcOnS3 extends Rules {
        JdbcOnS3() {
            super(Database.JDBC, Storage.S3);
        }
    }

    @Nested
    class JdbcOnTheTestStore extends Rules {
        JdbcOnTheTestStore() {
            super(Database.JDBC, Storage.TEST_STORE);
        }
    }

    @Nested
    class JpaOnDisk extends Rules {
        JpaOnDisk() {
            super(Database.JPA, Storage.DISK);
        }
    }

    @Nested
    class JpaOnS3 extends Rules {
        JpaOnS3() {
            super(Database.JPA, Storage.S3);
        }
    }

    @Nested
    class JpaOnTheTestStore extends Rules {
        JpaOnTheTestStore() {
            super(Database.JPA, Storage.TEST_STORE);
        }
    }

    abstract static class Rules {
        private static final Map<String, String> BEFORE =
                Map.of("a", "A{owner=ann}", "b", "B", "dir/c", "C", "dir/sub/d", "D");
        private static final Map<String, String> AFTER =
                Map.of("a", "A2", "b", "B+", "copy", "B+", "moved", "C", "new", "N");

        private final Database database;
        private final Storage storage;
        private ResourceStore store;
        private ResourceStore files;

        Rules(Database database, Storage storage) {
            this.database = database;
            this.storage = storage;
        }

        @BeforeEach
        void seed(@TempDir Path folder) {
            database.clear();
            store = storage.empty(folder);
            files = store.transactional();
            store.writeString("a", "A", WriteOption.metadata("owner", "ann"), WriteOption.contentType("text/csv"));
            store.writeString("b", "B");
            store.writeString("dir/c", "C");
            store.writeString("dir/sub/d", "D");
        }

        private void changeEverything() {
            files.writeString("new", "N");
            files.write("a", out -> out.write("A2".getBytes(UTF_8)));
            files.writeString("b", "+", APPEND);
            files.copy("b", "copy");
            files.move("dir/c", "moved");
            files.deleteAll("dir");
        }

        private void changeEverythingAndAddARow() {
            changeEverything();
            database.insert("new");
        }

        @Test
        void outsideATransactionEachChangeIsFinal() {
            changeEverything();
            assertThat(filesOf(store)).isEqualTo(AFTER);
        }

        @Test
        void othersSeeWritesAtOnceAndDeletesAtTheCommit() {
            database.commit(() -> {
                changeEverythingAndAddARow();
                assertThat(filesOf(files)).isEqualTo(AFTER);
                assertThat(filesOf(store)).containsAllEntriesOf(AFTER).containsKeys("dir/c", "dir/sub/d");
            });

            assertThat(filesOf(store)).isEqualTo(AFTER);
            assertThat(database.rows()).containsExactly("new");
        }

        @Test
        void aRollbackPutsBackContentAndMetadata() {
            database.rollBack(this::changeEverythingAndAddARow);

            assertThat(filesOf(store)).isEqualTo(BEFORE);
            assertThat(store.metadata("a").contentType()).isEqualTo("text/csv");
            assertThat(database.rows()).isEmpty();
        }

        @Test
        void aCommitThatTheDatabaseRefusesIsARollback() {
            database.nextCommit = Database.Commit.IS_REFUSED;

            assertThatThrownBy(() -> database.commit(this::changeEverythingAndAddARow))
                    .hasRootCauseInstanceOf(java.sql.SQLException.class);

            assertThat(database.rows()).isEmpty();
            assertThat(filesOf(store)).isEqualTo(BEFORE);
        }

        /** JPA finds this out only as it commits. */
        @Test
        void aDuplicateRowIsARollback() {
            database.commit(() -> database.insert("new"));

            assertThatThrownBy(() -> database.commit(this::changeEverythingAndAddARow))
                    .hasStackTraceContaining(
                            switch (Database.SERVER) {
                                case H2 -> "primary key violation";
                                case POSTGRESQL -> "duplicate key value";
                                case MARIADB -> "Duplicate entry";
                            });

            assertThat(filesOf(store)).isEqualTo(BEFORE);
        }

        @Test
        @ExtendWith(OutputCaptureExtension.class)
        void aConnectionThatIsLostInTheCommitDeletesNothing(CapturedOutput output) {
            database.nextCommit = Database.Commit.LANDS_AND_LOSES_THE_CONNECTION;

            assertThatThrownBy(() -> database.commit(this::changeEverythingAndAddARow))
                    .isInstanceOf(RuntimeException.class);

            assertThat(database.rows()).containsExactly("new");
            assertThat(filesOf(store)).containsAllEntriesOf(AFTER).containsKeys("dir/c", "dir/sub/d");
            assertThat(output).contains("It is not known whether a transaction was committed", "'dir/sub/d' in store");
        }

        @Test
        void aNewTransactionHasAnOutcomeOfItsOwn() {
            database.rollBack(() -> {
                files.writeString("outer", "O");
                files.delete("b");
                database.run(PROPAGATION_REQUIRES_NEW, true, () -> {
                    assertThat(files.exists("b")).isTrue();
                    files.writeString("inner", "I");
                    files.delete("dir/c");
                });
                database.run(PROPAGATION_NOT_SUPPORTED, true, () -> files.delete("dir/sub/d"));
                assertThat(files.exists("b")).isFalse();
            });

            assertThat(filesOf(store)).containsOnlyKeys("a", "b", "inner");
        }

        @Test
        void twoRollbacksOfOnePathLeadBackToTheStart() {
            database.rollBack(() -> {
                files.writeString("a", "outer");
                database.run(PROPAGATION_REQUIRES_NEW, false, () -> files.writeString("a", "inner"));
                assertThat(files.readString("a")).isEqualTo("outer");
            });

            assertThat(filesOf(store)).isEqualTo(BEFORE);
        }

        @Test
        void aSavepointUndoesOnlyWhatFollowedIt() {
            database.commit(() -> {
                Runnable first = () -> database.run(PROPAGATION_NESTED, false, this::changeEverything);
                if (database == Database.JPA
                        && catchThrowable(first::run) instanceof NestedTransactionNotSupportedException) {
                    // Spring refuses it with this JPA provider, before any file is touched.
                    assertThat(filesOf(store)).isEqualTo(BEFORE);
                    files.writeString("a", "outer");
                    files.delete("b");
                    return;
                }
                first.run();
                files.writeString("a", "outer");
                database.run(PROPAGATION_NESTED, true, () -> files.delete("b"));
                database.run(PROPAGATION_NESTED, false, this::changeEverything);
            });

            assertThat(filesOf(store)).isEqualTo(Map.of("a", "outer", "dir/c", "C", "dir/sub/d", "D"));
        }

        @ParameterizedTest
        @ValueSource(booleans = {true, false})
        void severalChangesToOnePathEndAsOne(boolean commit) {
            database.run(PROPAGATION_REQUIRED, commit, () -> {
                files.writeString("a", "1");
                files.writeString("a", "2", APPEND);
                files.delete("a");
                files.writeString("a", "3", APPEND);
                files.move("a", "x");
                files.move("x", "a");
                files.copy("a", "a", WriteOption.metadata("owner", "bob"));
                files.delete("b");
                files.writeString("b", "B");
            });

            assertThat(filesOf(store))
                    .isEqualTo(commit ? Map.of("a", "3{owner=bob}", "b", "B", "dir/c", "C", "dir/sub/d", "D") : BEFORE);
        }

        @Test
        void allViewsOfAStoreShareTheTransaction() {
            database.rollBack(() -> {
                store.scoped("dir").transactional().delete("c");
                files.scoped("dir").transactional().writeString("sub/d", "changed");
                assertThat(store.transactional().find("dir/**").map(ResourceInfo::path))
                        .containsExactly("dir/sub/d");
            });
            assertThat(filesOf(store)).isEqualTo(BEFORE);

            database.commit(() -> files.scoped("dir").deleteAll(""));
            assertThat(filesOf(store)).containsOnlyKeys("a", "b");
        }

        @Test
        void aDeletedFileIsMissingInEveryWay() {
            database.rollBack(() -> {
                files.delete("a");
                files.delete("dir/sub/d");

                assertThat(files.list("")).extracting(ResourceInfo::path).containsExactly("b", "dir");
                assertThat(files.list("dir")).extracting(ResourceInfo::path).containsExactly("dir/c");
                assertThat(files.findAfter("**", "b").map(ResourceInfo::path)).containsExactly("dir/c");
                assertThat(files.resource("a").exists()).isFalse();
                for (Runnable use : List.<Runnable>of(
                        () -> files.readString("a"),
                        () -> files.metadata("a"),
                        () -> files.copy("a", "x"),
                        () -> files.move("a", "x"),
                        () -> files.copyTo("a", store, "x"))) {
                    assertThatThrownBy(use::run).isInstanceOf(ResourceNotFoundException.class);
                }
            });
        }

        @Test
        void conditionsSeeWhatTheTransactionSees() {
            WriteOption oldB =
                    WriteOption.ifVersion(store.stat("b").orElseThrow().version());
            database.commit(() -> {
                assertThatThrownBy(() -> files.writeString("a", "x", CREATE_NEW))
                        .isInstanceOf(ResourceConflictException.class);
                files.delete("a");
                files.delete("b");
                assertThatThrownBy(() -> files.writeString("b", "x", oldB))
                        .isInstanceOf(ResourceConflictException.class);
                String version = files.writeString("a", "1", CREATE_NEW).version();
                files.writeString("a", "2", WriteOption.ifVersion(version));
            });

            assertThat(filesOf(store)).containsEntry("a", "2").doesNotContainKey("b");
        }

        @ParameterizedTest
        @ValueSource(booleans = {true, false})
        void whatARivalHasWrittenSinceStays(boolean commit) {
            List<String> paths = List.of("a", "b", "copy", "dir/c", "dir/e", "dir/sub/d", "moved", "new");
            database.run(PROPAGATION_REQUIRED, commit, () -> {
                changeEverything();
                paths.forEach(path -> store.writeString(path, "rival"));
            });

            assertThat(filesOf(store))
                    .containsOnlyKeys(paths)
                    .allSatisfy((path, content) -> assertThat(content).isEqualTo("rival"));
        }

        @Test
        void aRowKeepsItsFileWhenAnotherTransactionHadWrittenTheSameBytes() {
            database.rollBack(() -> {
                files.writeString("same", "S");
                database.run(PROPAGATION_REQUIRES_NEW, true, () -> files.writeString("same", "S"));
            });

            assertThat(filesOf(store)).containsEntry("same", "S");
        }

        @ParameterizedTest
        @CsvSource({"false, false, B", "true, false, first", "false, true, second", "true, true, second"})
        void ofTwoOverlappingTransactionsTheLastCommittedWriteStays(boolean first, boolean second, String content)
                throws Exception {
            CompletableFuture<Void> written = new CompletableFuture<>();
            CompletableFuture<Void> firstHasEnded = new CompletableFuture<>();
            Thread other = new Thread(() -> database.run(PROPAGATION_REQUIRED, second, () -> {
                try {
                    files.writeString("b", "second");
                } finally {
                    written.complete(null);
                }
                firstHasEnded.join();
            }));

            try {
                database.run(PROPAGATION_REQUIRED, first, () -> {
                    files.writeString("b", "first");
                    other.start();
                    written.join();
                });
            } finally {
                firstHasEnded.complete(null);
            }
            other.join();

            assertThat(store.readString("b")).isEqualTo(content);
        }

        /** Each transaction within another ends first, so only threads can end them in the order in which they began. */
        @ParameterizedTest
        @CsvSource({"true, false", "false, false", "true, true"})
        void aDeleteOfAFileThatAnotherTransactionHasReplacedOutlastsItsRollback(boolean commit, boolean replacedAgain) {
            OpenTransaction replacer = new OpenTransaction(database, () -> files.writeString("b", "replaced"));
            OpenTransaction deleter = new OpenTransaction(database, () -> files.delete("b"));
            OpenTransaction third = new OpenTransaction(
                    database, () -> files.writeString(replacedAgain ? "b" : "other", "replaced again"));

            replacer.end(false);
            third.end(false);
            deleter.end(commit);

            assertThat(filesOf(store).get("b")).isEqualTo(commit ? null : "B");
        }

        @Test
        void aListenerFindsTheFilesAsTheyWillStay() {
            List<Boolean> found = new ArrayList<>();
            database.commit(() -> {
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                        files.delete("b");
                    }

                    @Override
                    public void afterCompletion(int status) {
                        found.add(store.exists("a"));
                        files.deleteAll("dir");
                    }
                });
                files.delete("a");
            });

            assertThat(found).containsExactly(false);
            assertThat(filesOf(store)).isEmpty();
        }
    }
}
