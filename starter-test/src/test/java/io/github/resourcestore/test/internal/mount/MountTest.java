package io.github.resourcestore.test.internal.mount;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.test.OperationType.COPY;
import static io.github.resourcestore.test.OperationType.DELETE;
import static io.github.resourcestore.test.OperationType.LIST;
import static io.github.resourcestore.test.OperationType.MOVE;
import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.STAT;
import static io.github.resourcestore.test.OperationType.WRITE;
import static io.github.resourcestore.test.Operations.copy;
import static io.github.resourcestore.test.Operations.delete;
import static io.github.resourcestore.test.Operations.move;
import static io.github.resourcestore.test.Operations.read;
import static io.github.resourcestore.test.Operations.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Jimfs;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operation;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.SweepResult;
import io.github.resourcestore.test.contract.ResourceStoreContract;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.FileReader;
import java.io.FileWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.unit.DataSize;

/** Everything that the test store has, for code that opens files itself. */
@ExtendWith(ResourceStoreExtension.class)
class MountTest {

    private static final Path DATA = Path.of("/no/such/place/data");

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @BeforeEach
    void mount() {
        store.mount(DATA);
    }

    private static String name(String path) {
        return DATA.resolve(path).toString();
    }

    private static void writeText(String path, String text, boolean append) throws IOException {
        try (Writer out = new FileWriter(name(path), UTF_8, append)) {
            out.write(text);
        }
    }

    @Test
    void bothApisWorkOnTheSameFilesAndShareOneLogAndHistory() throws IOException {
        store.given("in.txt", "a");

        writeText("out.txt", Files.readString(DATA.resolve("in.txt")), false);
        writeText("out.txt", "b", true);
        store.writeString("out.txt", "c", APPEND);
        try (RandomAccessFile file = new RandomAccessFile(name("out.txt"), "rw")) {
            file.write('X');
        }
        Files.copy(DATA.resolve("out.txt"), DATA.resolve("copy"));
        Files.move(DATA.resolve("copy"), DATA.resolve("moved"));
        Files.delete(DATA.resolve("in.txt"));

        assertThat(store).hasOnlyFiles("out.txt", "moved").file("out.txt").hasHistory("a", "ab", "abc", "Xbc");
        assertThat(store)
                .hasOperationsExactly(
                        read("in.txt"),
                        write("out.txt").replacing(),
                        write("out.txt").with(APPEND),
                        write("out.txt"),
                        write("out.txt"),
                        copy("out.txt", "copy"),
                        move("copy", "moved"),
                        delete("in.txt"));
        assertThat(store.operations().get(1).bytes()).isEqualTo(1);
    }

    @Test
    void filesAndTimesFromBeforeTheMountComeAlongAndGoWithTheReset() throws IOException {
        store.reset();
        store.setClock(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
        store.given("d/a", "a");
        store.mount(DATA);
        assertThat(Files.getLastModifiedTime(DATA.resolve("d/a"))).isEqualTo(FileTime.fromMillis(0));
        assertThat(DATA.getParent().getParent()).isDirectory();

        store.reset();

        assertThat(DATA.getParent()).doesNotExist();
        assertThat(store).hasOnlyFiles();
    }

    @Test
    void chunksAreTheWritesThatReachedTheFileAndAChannelsOrderIsNotAssumed() throws IOException {
        try (OutputStream out = new FileOutputStream(name("a"))) {
            out.write('a');
            out.write("bc".getBytes(UTF_8));
            assertThat(store).file("a").hasContent("abc");
        }
        try (FileChannel channel =
                FileChannel.open(DATA.resolve("b"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            channel.position(1).write(UTF_8.encode("2"));
            channel.position(0).write(UTF_8.encode("1"));
        }

        assertThat(store).file("a").chunks().containsExactly("a", "bc");
        assertThat(store).file("b").hasHistory("12");
    }

    @Test
    @DisabledOnOs(
            value = OS.WINDOWS,
            disabledReason = "Only POSIX deletes or renames a file that a FileOutputStream has open")
    void aVersionIsWhatTheFileHeldWhenSomethingElseChangedItMeanwhile() throws IOException {
        try (OutputStream out = new FileOutputStream(name("shared"))) {
            out.write('a');
            writeText("shared", "b", true);
        }
        try (OutputStream out = new FileOutputStream(name("deleted"))) {
            out.write('a');
            Files.delete(DATA.resolve("deleted"));
        }
        Files.write(
                DATA.resolve("temporary"), new byte[1], StandardOpenOption.CREATE, StandardOpenOption.DELETE_ON_CLOSE);

        assertThat(store).file("shared").hasHistory("ab", "ab");
        assertThat(store.historyOf("deleted")).isEmpty();
        assertThat(store.historyOf("temporary")).isEmpty();
    }

    @Test
    void aTransferIsCountedOnceAtEachEnd() throws IOException {
        store.given("a", new byte[200_000]);

        try (InputStream in = new FileInputStream(name("a"));
                OutputStream out = new FileOutputStream(name("b"))) {
            in.transferTo(out);
        }
        try (FileChannel in = FileChannel.open(DATA.resolve("a"));
                FileOutputStream out = new FileOutputStream(name("c"))) {
            out.getChannel().transferFrom(in, 0, Long.MAX_VALUE);
        }

        assertThat(store.operations()).map(Operation::bytes).containsExactly(200_000L, 200_000L, 200_000L, 200_000L);
    }

    @Test
    void movingAFolderChangesEachFileInIt(@TempDir Path outside) throws IOException {
        store.given("d/e/a", "a");
        Files.writeString(Files.createDirectory(outside.resolve("in")).resolve("b"), "b");

        Files.move(DATA.resolve("d"), DATA.resolve("x"));
        Files.move(outside.resolve("in"), DATA.resolve("in"));
        Files.move(DATA.resolve("x/e/a"), outside.resolve("a"));

        assertThat(store)
                .hasOperationsInOrder(move("d/e/a", "x/e/a"), write("in/b"), delete("x/e/a"))
                .file("in/b")
                .hasHistory("b");
        assertThat(outside.resolve("a")).hasContent("a");
    }

    @Test
    @DisabledOnOs(
            value = OS.WINDOWS,
            disabledReason = "Only POSIX deletes or renames a file that a FileOutputStream has open")
    void aFileThatIsRenamedWhileItIsOpenGetsItsVersionThere() throws IOException {
        try (OutputStream out = new FileOutputStream(name("draft"))) {
            Files.move(DATA.resolve("draft"), DATA.resolve("final"));
            out.write('a');
        }

        assertThat(store).file("final").hasHistory("", "a");
    }

    @Test
    @SuppressWarnings("StreamResourceLeak")
    void aLeakAndEachOperationNameTheUsersLine() throws IOException {
        store.setRecordCallers(true);
        assertThat(Files.newBufferedWriter(DATA.resolve("a"))).isNotNull();
        assertThat(Files.newDirectoryStream(DATA)).isNotNull();

        assertThatThrownBy(store::verifyClean)
                .hasMessageStartingWith("2 streams were never closed:\n  write 'a', opened at "
                        + getClass().getName())
                .hasMessageContaining("list '' at " + getClass().getName())
                .hasMessageNotContaining("nothing was committed");
        store.reset();
    }

    @Test
    void aFaultAtTheStartLooksAsTheJdksOwnWould() {
        store.given("a", "old");
        Stream.of(READ, WRITE, STAT, LIST, DELETE, COPY, MOVE)
                .forEach(type -> store.on(type, type == LIST ? "" : "a").fail());
        File file = new File(name("a"));

        assertThatThrownBy(() -> new FileReader(file, UTF_8).close())
                .isExactlyInstanceOf(FileNotFoundException.class)
                .hasMessage(file + " (Input/output error (injected))");
        assertThatExceptionOfType(FileNotFoundException.class).isThrownBy(() -> writeText("a", "new", false));
        assertThatThrownBy(() -> Files.copy(file.toPath(), DATA.resolve("b")))
                .isExactlyInstanceOf(FileSystemException.class)
                .hasMessage(file + " -> " + name("b") + ": Input/output error (injected)");
        assertThatExceptionOfType(FileSystemException.class).isThrownBy(() -> Files.size(file.toPath()));
        assertThatIOException().isThrownBy(file::createNewFile);
        assertThat(List.of(
                        file.exists(), Files.exists(file.toPath()), file.delete(), file.renameTo(new File(name("b")))))
                .containsOnly(false);
        assertThat(file.length()).isZero();
        assertThat(DATA.toFile().list()).isNull();
        assertThat(store).hasOnlyFiles("a").file("a").hasContent("old");
    }

    @Test
    void aGivenCauseKeepsItsMeaning() {
        IOException denied = new AccessDeniedException(name("a"));
        store.on(READ, "a").fail(denied);

        assertThatThrownBy(() -> Files.readString(DATA.resolve("a"))).isSameAs(denied);
        assertThatThrownBy(() -> new FileInputStream(name("a")).close()).hasMessage(name("a") + " (Permission denied)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stream", "channel", "gathering", "random", "asynchronous"})
    void aFaultInMidStreamLeavesWhatWasWritten(String way) {
        store.on(WRITE, "a").afterBytes(3).fail(new IOException("No space left on device"));
        Path file = DATA.resolve("a");

        assertThatThrownBy(() -> {
                    switch (way) {
                        case "stream" -> writeText("a", "12345", false);
                        case "channel" -> Files.writeString(file, "12345");
                        case "gathering" -> {
                            try (FileOutputStream out = new FileOutputStream(name("a"))) {
                                out.getChannel().write(new ByteBuffer[] {UTF_8.encode("12"), UTF_8.encode("345")});
                            }
                        }
                        case "random" -> {
                            try (RandomAccessFile out = new RandomAccessFile(name("a"), "rw")) {
                                out.writeBytes("12345");
                            }
                        }
                        default -> {
                            try (AsynchronousFileChannel out = AsynchronousFileChannel.open(
                                    file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                                out.write(UTF_8.encode("12345"), 0).get();
                            }
                        }
                    }
                })
                .hasMessageEndingWith("No space left on device");

        assertThat(store)
                .hasOperationsExactly(write("a").failed())
                .file("a")
                .hasContent("123")
                .wasWrittenTimes(0);
    }

    @Test
    void aReadDeliversItsBytesAndThenFailsUnlessTheFileEndsThere() throws IOException {
        store.given("long", "12345");
        store.given("short", "123");
        store.on(READ, "*").afterBytes(3).fail();

        try (InputStream in = new FileInputStream(name("long"))) {
            assertThat(in.read(new byte[8])).isEqualTo(3);
            assertThatIOException().isThrownBy(in::read);
        }
        assertThat(Files.readString(DATA.resolve("short"))).isEqualTo("123");
    }

    @Test
    void aFaultAtCloseAndAHookWorkToo() {
        store.on(WRITE, "a").failAfterCommit();
        store.on(WRITE, "a").run(() -> assertThatNoException().isThrownBy(() -> writeText("rival", "", false)));

        assertThatIOException()
                .isThrownBy(() -> Files.writeString(DATA.resolve("a"), "whole"))
                .withMessageContaining("injected");

        assertThat(store)
                .hasOperationsExactly(write("rival"), write("a").failed())
                .file("a")
                .hasContent("whole");
    }

    @Test
    void aFullDiskTakesWhatFitsAndStillAllowsOverwriting() throws IOException {
        store.given("old", "12");
        store.setCapacity(DataSize.ofBytes(5));

        assertThatIOException().isThrownBy(() -> writeText("a", "12345", false)).withMessage("No space left on device");
        assertThatIOException()
                .isThrownBy(() -> Files.copy(DATA.resolve("old"), DATA.resolve("b")))
                .withMessageEndingWith("No space left on device");
        try (RandomAccessFile file = new RandomAccessFile(name("old"), "rw")) {
            file.writeBytes("ab");
        }
        assertThat(store).file("a").hasContent("123");
        Files.delete(DATA.resolve("a"));
        writeText("b", "123", false);
    }

    @Test
    void anAnswerIsReadLookedAtAndChangedLikeAFile() throws IOException {
        AtomicInteger reads = new AtomicInteger();
        store.givenAnswer(
                "in/*", path -> String.valueOf(reads.incrementAndGet()).getBytes(UTF_8));

        assertThat(new File(name("in/a")).length()).isEqualTo(1);
        assertThat(Files.readString(DATA.resolve("in/a")) + Files.readString(DATA.resolve("in/a")))
                .isEqualTo("12");
        writeText("in/a", "!", true);
        Files.delete(DATA.resolve("in/b"));

        assertThat(store).doesNotHaveFile("in/b").file("in/a").hasContent("3!");
    }

    @Test
    void aSweepRestoresEmptyFoldersAndTakesTemporaryNames() throws IOException {
        Path folder = Files.createDirectory(DATA.resolve("empty"));

        SweepResult result = store.sweepFaults(
                () -> Files.move(
                        Files.writeString(Files.createTempFile(folder, "draft", null), "new"), folder.resolve("a")),
                outcome -> assertThat(!outcome.succeeded()
                                || Files.readString(folder.resolve("a")).equals("new"))
                        .isTrue());

        assertThat(result.points()).isEqualTo(3);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Only POSIX has such a name")
    void aNameThatNoStorePathCanHaveIsStillLogged() throws IOException {
        Files.writeString(DATA.resolve("back\\slash"), "");

        assertThatThrownBy(() -> assertThat(store).hasNoWrites()).hasMessageContaining("back%5Cslash");
    }

    @Test
    void severalStoresAreServedFromAnyThreadAndTheInnerOneWins(CapturingResourceStore inner) {
        inner.mount(DATA.resolve("inner"));

        CompletableFuture.runAsync(() -> assertThatNoException().isThrownBy(() -> {
                    writeText("a", "a", false);
                    Files.move(DATA.resolve("a"), DATA.resolve("inner/b"));
                }))
                .join();

        assertThat(store).hasOnlyFiles().hasOperationsExactly(write("a"), delete("a"));
        assertThat(inner).hasOperationsExactly(write("b")).file("b").hasContent("a");
    }

    @Test
    void theWorkingDirectoryIsServedAndTheBuildFolderStaysReal() throws IOException {
        store.mount(Path.of("."));
        store.given("in.txt", "a");

        try (Reader in = new FileReader("in.txt", UTF_8)) {
            assertThat(in.read()).isEqualTo('a');
        }
        assertThat(new File("pom.xml")).doesNotExist();
        assertThat(Path.of("target/classes")).isDirectory();
        assertThat(Path.of("../pom.xml")).exists();
        assertThatThrownBy(() -> Files.readString(Path.of("none"))).hasMessage("none");
    }

    @Test
    void theRealFolderIsUntouchedByEveryDetour(@TempDir Path temp) throws IOException {
        Path real = Files.createDirectories(temp.resolve("parent/real"));
        Files.writeString(real.resolve("a"), "real");
        store.mount(real);
        assertThat(real.resolve("a")).doesNotExist();

        Files.writeString(temp.resolve("parent/../parent/./real/a"), "mounted");
        assertThat(real.getParent().toFile().renameTo(temp.resolve("moved").toFile()))
                .isFalse();
        assertThatIOException().isThrownBy(() -> Files.move(real.getParent(), temp.resolve("moved")));
        assertThatThrownBy(() -> Files.createSymbolicLink(temp.resolve("link"), real))
                .hasMessageContaining("cannot lead into a mounted store");
        assertThatThrownBy(() -> Files.createSymbolicLink(real.resolve("up"), Path.of("..")))
                .hasMessageContaining("cannot lead out");
        FileSystemUtils.deleteRecursively(real);
        store.reset();

        assertThat(real.resolve("a")).hasContent("real");
    }

    @Test
    void whatCannotBeMountedIsRefused(@TempDir Path temp, CapturingResourceStore other) {
        assertThatThrownBy(() -> store.mount(Path.of("/x/.."))).hasMessageContaining("The root of the file system");
        assertThatThrownBy(() -> store.mount(Jimfs.newFileSystem().getPath("a")))
                .hasMessageContaining("default file system");
        assertThatThrownBy(
                        () -> CapturingResourceStore.over(new DiskBackend(temp)).mount(temp))
                .hasMessageContaining("use inMemory()");
        assertThatThrownBy(() -> other.mount(DATA))
                .hasMessageContainingAll("is mounted and will not be given up", "Reset a store");
    }

    @Nested
    class TheStoresOwnMethods extends ResourceStoreContract {
        @Override
        protected ResourceStore createStore() {
            return store;
        }

        @Override
        protected Set<Difference> differences() {
            return OS.LINUX.isCurrentOs()
                    ? Set.of()
                    : OS.WINDOWS.isCurrentOs()
                            ? Set.of(Difference.SIMILAR_NAMES_COLLIDE, Difference.WINDOWS_NAMES)
                            : Set.of(Difference.SIMILAR_NAMES_COLLIDE);
        }
    }
}
