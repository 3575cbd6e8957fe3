package io.github.resourcestore.test.contract;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.InputStreamSource;

/**
 * What every writable store must do. Extend it, and return a {@code DefaultResourceStore} over your back end from
 * {@link #createStore()}.
 */
public abstract class ResourceStoreContract extends ResourceStoreReadContract {

    /** More than a storage that uploads in parts usually takes in one request. */
    private static final int LARGE = 17 << 20;

    /** For subclasses. */
    protected ResourceStoreContract() {}

    /** Returns an empty store. It is called once in each test. */
    protected abstract ResourceStore createStore() throws Exception;

    @Override
    protected final ResourceStore storeWith(Map<String, byte[]> files) throws Exception {
        ResourceStore store = createStore();
        files.forEach(store::writeBytes);
        return store;
    }

    private static void assertConflict(Runnable change) {
        assertThatExceptionOfType(ResourceConflictException.class).isThrownBy(change::run);
    }

    @Test
    void aWriteCreatesOrReplacesAndDescribesTheResult() throws Exception {
        ResourceStore store = createStore();

        ResourceInfo first = store.writeString("x/y/a.txt", "a longer text");
        ResourceInfo second = store.write("x/y/a.txt", out -> out.write(new byte[] {'o', 'k'}));

        assertThat(store.readString("x/y/a.txt")).isEqualTo("ok");
        assertThat(second.path()).isEqualTo("x/y/a.txt");
        assertThat(second.size()).isEqualTo(2);
        assertThat(second.version())
                .isNotEqualTo(first.version())
                .isEqualTo(store.stat("x/y/a.txt").orElseThrow().version());
    }

    @Test
    void aLocalFileIsCommittedOnlyIfItsHandlerLeavesOne() throws Exception {
        ResourceStore store = createStore();

        store.writeViaLocalFile("d/a.bin", file -> Files.write(file, noise(100_000)));

        assertThatExceptionOfType(ResourceStoreException.class)
                .isThrownBy(() -> store.writeViaLocalFile("d/a.bin", file -> {}));
        assertThat(store.readBytes("d/a.bin")).isEqualTo(noise(100_000));
    }

    @Test
    void aStreamIsInvisibleUntilItIsClosed() throws Exception {
        ResourceStore store = storeOf("old");

        try (OutputStream replacing = store.newOutputStream("old");
                OutputStream creating = store.newOutputStream("d/new")) {
            replacing.write(noise(100_000));
            replacing.flush();
            creating.write(1);
            assertThat(store.readString("old")).isEqualTo("old");
            assertThat(paths(store.list("").stream())).containsExactly("old");
        }
        assertThat(store.readBytes("old")).isEqualTo(noise(100_000));
        assertThat(store.readBytes("d/new")).containsExactly(1);
    }

    @Test
    void closingAtOnceMakesAnEmptyFileAndClosingAgainDoesNothing() throws Exception {
        ResourceStore store = createStore();
        OutputStream out = store.newOutputStream("a");

        out.close();
        assertThat(store.readBytes("a")).isEmpty();
        store.writeString("a", "later");
        out.close();

        assertThatIOException().isThrownBy(() -> out.write(1)).withMessageContaining("closed");
        assertThat(store.readString("a")).isEqualTo("later");
    }

    @Test
    void anAbortedWriteLeavesNothing() throws Exception {
        ResourceStore store = createStore();

        try (ResourceOutputStream out = store.newOutputStream("d/a")) {
            out.write(1);
            out.abort();
        }
        assertThat(store.list("")).isEmpty();
    }

    @Test
    void aHandlerThatClosesAndThenThrowsCommitsNothing() throws Exception {
        ResourceStore store = storeOf("a");
        RuntimeException failure = new IllegalStateException("after close");

        assertThatThrownBy(() -> store.write("a", out -> {
                    out.write(1);
                    out.close();
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(store.readString("a")).isEqualTo("a");
    }

    @Test
    void aSourceThatFailsLateLeavesTheOldFile() throws Exception {
        ResourceStore store = storeOf("a");
        InputStreamSource broken =
                () -> new SequenceInputStream(new ByteArrayInputStream(noise(6 << 20)), new PipedInputStream());

        for (WriteOption[] options : new WriteOption[][] {{}, {APPEND}}) {
            assertThatExceptionOfType(ResourceStoreException.class)
                    .isThrownBy(() -> store.writeFrom("a", broken, options))
                    .withRootCauseInstanceOf(IOException.class);
        }
        assertThat(store.readString("a")).isEqualTo("a");
        assertThat(paths(store.find("**"))).containsExactly("a");
    }

    @Test
    void aLargeStreamComesBackWhole() throws Exception {
        ResourceStore store = createStore();
        byte[] content = noise(11 << 20);

        store.writeFrom("a", new ByteArrayResource(content));
        store.writeFrom("b", new ByteArrayResource(content), CREATE_NEW);
        store.writeBytes("b", new byte[] {7}, APPEND);

        assertThat(Arrays.mismatch(store.readBytes("a"), content)).isEqualTo(-1);
        assertThat(Arrays.mismatch(store.readBytes("b"), content)).isEqualTo(content.length);
        assertThat(store.stat("b").map(ResourceInfo::size)).contains(content.length + 1L);
    }

    @Test
    void arraysAreCopiedInAndOut() throws Exception {
        ResourceStore store = createStore();
        byte[] buffer = {1};

        store.writeBytes("whole", buffer);
        store.write("streamed", out -> {
            out.write(buffer);
            buffer[0] = 2;
        });
        store.readBytes("whole")[0] = 3;

        assertThat(store.readBytes("whole")).containsExactly(1);
        assertThat(store.readBytes("streamed")).containsExactly(1);
    }

    @Test
    void anOpenReadKeepsTheContentThatItOpened() throws Exception {
        ResourceStore store = storeOf("file");

        try (InputStream in = store.newInputStream("file")) {
            store.writeString("file", " and more", APPEND);
            assertThat(in.readAllBytes()).asString(UTF_8).isEqualTo("file");
        }
        assertThat(store.readString("file")).isEqualTo("file and more");
    }

    @Test
    void conditionsAreCheckedAtOpenAndAgainAtCommit() throws Exception {
        ResourceStore store = createStore();
        OutputStream late = store.newOutputStream("a", CREATE_NEW);

        store.writeString("a", "first", CREATE_NEW);

        assertThatIOException().isThrownBy(late::close).withCauseInstanceOf(ResourceConflictException.class);
        assertConflict(() -> store.newOutputStream("a", CREATE_NEW).abort());
        assertConflict(() -> store.writeString("a", "third", CREATE_NEW));
        assertThat(store.readString("a")).isEqualTo("first");
    }

    @Test
    void ifVersionNoticesSameSizeWritesAndDeletes() throws Exception {
        ResourceStore store = createStore();
        WriteOption first = WriteOption.ifVersion(store.writeString("a", "1").version());
        WriteOption second =
                WriteOption.ifVersion(store.writeString("a", "2", first).version());

        assertConflict(() -> store.writeString("a", "3", first));
        assertConflict(() -> store.writeString("a", "3", first, APPEND));
        store.delete("a");
        assertConflict(() -> store.writeString("a", "3", second));
        store.writeString("a", "4");
        assertConflict(() -> store.writeString("a", "3", second));
        assertThat(store.readString("a")).isEqualTo("4");
    }

    @Test
    void aFileAndADirectoryCannotShareAName() throws Exception {
        skipIf(Difference.FILE_AND_DIRECTORY_MAY_SHARE_A_NAME);
        ResourceStore store = storeOf("a", "d/e/f");

        assertConflict(() -> store.writeString("a/b", ""));
        assertConflict(() -> store.writeString("d", ""));
        assertConflict(() -> store.move("a", "a/b"));
        assertConflict(() -> store.move("d/e/f", "d"));
        store.delete("d/e/f");
        store.writeString("d", "free");
        assertThat(paths(store.list("").stream())).containsExactly("a", "d");
    }

    @Test
    void namesThatDifferInCaseAreDifferentFiles() throws Exception {
        skipIf(Difference.SIMILAR_NAMES_COLLIDE);
        ResourceStore store = storeOf("a.txt", "A.txt");

        assertThat(store.readString("a.txt") + store.readString("A.txt")).isEqualTo("a.txtA.txt");
    }

    @Test
    void deletingTakesOnlyWhatItNames() throws Exception {
        ResourceStore store = storeOf("d/a", "d/e/b", "d2/c", "f");

        store.delete("missing");
        store.delete("d2");
        store.deleteAll("f");
        store.deleteAll("d");
        assertThat(paths(store.list("").stream())).containsExactly("d2/", "f");
        store.scoped("d2").deleteAll("");
        assertThat(paths(store.list("").stream())).containsExactly("f");
        store.deleteAll("");
        assertThat(store.list("")).isEmpty();
    }

    @Test
    void copyAndMoveApplyTheirOptionsToTheTarget() throws Exception {
        ResourceStore store = storeOf("a", "b", "d/c +#é");

        assertConflict(() -> store.copy("a", "b", CREATE_NEW));
        assertConflict(() -> store.move("a", "b", WriteOption.ifVersion("stale")));
        store.copy("a", "b", APPEND);
        store.copy("b", "x/copy", CREATE_NEW);
        store.move("a", "b", APPEND);
        store.move("d/c +#é", "x/moved");

        assertThat(paths(store.list("").stream())).containsExactly("b", "x/");
        assertThat(Stream.of("b", "x/copy", "x/moved").map(store::readString)).containsExactly("baa", "ba", "d/c +#é");
    }

    @Test
    void aMissingSourceLeavesTheTargetAlone() throws Exception {
        ResourceStore store = storeOf("b");

        assertThatExceptionOfType(ResourceNotFoundException.class).isThrownBy(() -> store.copy("a", "b"));
        assertThatExceptionOfType(ResourceNotFoundException.class).isThrownBy(() -> store.move("a", "b"));
        assertThatExceptionOfType(ResourceNotFoundException.class).isThrownBy(() -> store.move("a", "a"));
        assertThat(store.readString("b")).isEqualTo("b");
    }

    @Test
    void aFileSurvivesBeingCopiedOrMovedOntoItself() throws Exception {
        ResourceStore store = storeOf("a");

        store.copy("a", "./a");
        store.move("a", "/a");
        store.move("a", "a", APPEND);

        assertThat(store.readString("a")).isEqualTo("a");
    }

    @Test
    void exactlyOneRacingCreatorWins() throws Exception {
        ResourceStore store = createStore();

        for (int round = 0; round < 10; round++) {
            String path = "d/" + round;
            assertThat(ConcurrentCalls.winners(
                            ResourceConflictException.class, name -> store.writeString(path, name, CREATE_NEW)))
                    .containsExactly(store.readString(path));
        }
    }

    @Test
    void racingConditionalUpdatesLoseNothing() throws Exception {
        ResourceStore store = storeWith(Map.of("n", "100".getBytes(UTF_8)));

        ConcurrentCalls.race(name -> {
            for (int done = 0; done < 10; ) {
                WriteOption unchanged =
                        WriteOption.ifVersion(store.stat("n").orElseThrow().version());
                String next = String.valueOf(Integer.parseInt(store.readString("n")) + 1);
                done += ConcurrentCalls.succeeds(() -> store.writeString("n", next, unchanged)) ? 1 : 0;
            }
        });

        assertThat(store.readString("n")).isEqualTo(String.valueOf(100 + 10 * ConcurrentCalls.THREADS));
    }

    @Test
    void racingAppendsAreAllKeptWhole() throws Exception {
        ResourceStore store = createStore();

        ConcurrentCalls.race(name -> IntStream.range(0, 10)
                .forEach(i -> store.write(
                        "log",
                        out -> {
                            out.write(name.getBytes(UTF_8));
                            out.write(("-" + i + "-" + name + "\n").getBytes(UTF_8));
                        },
                        APPEND)));

        assertThat(store.readLines("log"))
                .hasSize(10 * ConcurrentCalls.THREADS)
                .doesNotHaveDuplicates()
                .allMatch(line -> line.matches("(t\\d)-\\d-\\1"));
    }

    @Test
    void conditionsHoldOnCopiesAndMovesOfAnyFile() throws Exception {
        ResourceStore store = storeOf("a%20b", "a b", "target");
        store.writeString("empty", "");
        WriteOption stale =
                WriteOption.ifVersion(store.writeString("target", "earlier").version());
        store.writeString("target", "kept");

        for (String source : List.of("a%20b", "empty")) {
            for (WriteOption failing : List.of(CREATE_NEW, stale)) {
                assertConflict(() -> store.copy(source, "target", failing));
                assertConflict(() -> store.move(source, "target", failing));
            }
            assertConflict(() -> store.move(source, "missing", stale));
        }
        assertThat(store.readString("target")).isEqualTo("kept");
        store.copy("empty", "target", current(store, "target"));
        assertThat(store.readBytes("target")).isEmpty();
        store.move("a%20b", "target", current(store, "target"));

        assertThat(store.readString("target")).isEqualTo("a%20b");
        assertThat(paths(store.find("**"))).containsExactly("a b", "empty", "target");
    }

    private static WriteOption current(ResourceStore store, String path) {
        return WriteOption.ifVersion(store.stat(path).orElseThrow().version());
    }

    @Test
    void conditionsHoldOnLargeWrites() throws Exception {
        ResourceStore store = storeOf("a");
        byte[] content = noise(LARGE);
        WriteOption stale = current(store, "a");
        OutputStream replacing = store.newOutputStream("a", stale);
        OutputStream creating = store.newOutputStream("b", CREATE_NEW);
        store.writeString("a", "kept");
        store.writeString("b", "kept");

        for (OutputStream late : List.of(replacing, creating)) {
            assertThatIOException()
                    .isThrownBy(() -> {
                        try (late) {
                            late.write(content);
                        }
                    })
                    .withCauseInstanceOf(ResourceConflictException.class);
        }
        assertConflict(() -> store.writeBytes("a", content, stale));
        assertConflict(() -> store.writeBytes("b", content, CREATE_NEW));
        assertThat(Stream.of("a", "b").map(store::readString)).containsOnly("kept");

        String version = store.writeBytes("a", content).version();
        assertThat(store.writeBytes("a", content, WriteOption.ifVersion(version))
                        .size())
                .isEqualTo(LARGE);
    }

    @Test
    void racingAppendsToALargeFileAreAllKept() throws Exception {
        ResourceStore store = storeWith(Map.of("log", noise(LARGE)));

        ConcurrentCalls.race(name -> store.writeString("log", name + " ", APPEND));

        try (InputStream end = store.newInputStream("log", LARGE, 100)) {
            assertThat(new String(end.readAllBytes(), UTF_8).split(" ", -1))
                    .containsExactlyInAnyOrder("t0", "t1", "t2", "t3", "");
        }
    }

    @Test
    void exactlyOneRacingCopyCreatesItsTarget() throws Exception {
        ResourceStore store = storeOf("t0", "t1", "t2", "t3");

        for (int round = 0; round < 5; round++) {
            String path = "d/" + round;
            assertThat(ConcurrentCalls.winners(
                            ResourceConflictException.class, name -> store.copy(name, path, CREATE_NEW)))
                    .containsExactly(store.readString(path));
        }
    }

    @Test
    void exactlyOneRacingMoverGetsTheFile() throws Exception {
        skipIf(Difference.RACING_MOVERS_MAY_ALL_SUCCEED);
        List<String> jobs =
                IntStream.range(0, 10).mapToObj(round -> "job" + round).toList();
        ResourceStore store = storeOf(jobs.toArray(String[]::new));

        for (String job : jobs) {
            List<String> winners =
                    ConcurrentCalls.winners(ResourceStoreException.class, name -> store.move(job, name + "/" + job));

            assertThat(winners).as("the movers of %s that succeeded", job).hasSize(1);
            assertThat(store.readString(winners.get(0) + "/" + job)).isEqualTo(job);
            assertThat(store.exists(job)).isFalse();
        }
    }

    @Test
    void everyWayOfWritingStoresMetadata() throws Exception {
        new MetadataChecks(createStore()).everyWriteStoresIt(noise(LARGE));
    }

    @Test
    void aReplacementStartsItsMetadataAfresh() throws Exception {
        new MetadataChecks(createStore()).aReplacementStartsAfresh();
    }

    @Test
    void aFailedWriteLeavesTheMetadata() throws Exception {
        new MetadataChecks(createStore()).aFailedWriteLeavesIt();
    }

    @Test
    void appendCopyAndMoveKeepMetadata() throws Exception {
        new MetadataChecks(createStore()).appendCopyAndMoveKeepIt();
    }

    @Test
    void aCopyOntoItselfSetsMetadata() throws Exception {
        new MetadataChecks(createStore()).aCopyOntoItselfSetsIt();
    }

    @Test
    void onlyAGuessedTypeFollowsTheExtension() throws Exception {
        new MetadataChecks(createStore()).onlyAGuessedTypeFollowsTheExtension();
    }

    @Test
    void awkwardMetadataValuesComeBack() throws Exception {
        new MetadataChecks(createStore()).awkwardValuesComeBack();
    }

    @Test
    void metadataIsKeptUpToItsLimitsAndRefusedBeyond() throws Exception {
        new MetadataChecks(createStore()).theLimitsHold();
    }
}
