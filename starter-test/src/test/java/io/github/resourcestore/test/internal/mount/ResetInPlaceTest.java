package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Lazy;

/** A reset puts one folder back, and touches only what differs. */
@ExtendWith(ResourceStoreExtension.class)
class ResetInPlaceTest {

    private static final Path DATA = Path.of("/no/such/place/reset");
    private static final boolean POSIX = !OS.WINDOWS.isCurrentOs();

    static class Watcher implements AutoCloseable {

        final WatchService events = DATA.getFileSystem().newWatchService();
        final FileChannel lockFile =
                FileChannel.open(DATA.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        final FileLock lock = lockFile.lock();
        final RandomAccessFile readme =
                new RandomAccessFile(DATA.resolve("README.txt").toFile(), "r");

        Watcher() throws IOException {
            Files.createDirectories(DATA.resolve("in")).register(events, StandardWatchEventKinds.ENTRY_CREATE);
            DATA.resolve("2026")
                    .register(events, StandardWatchEventKinds.ENTRY_MODIFY, StandardWatchEventKinds.ENTRY_DELETE);
        }

        @Override
        public void close() throws IOException {
            events.close();
            lockFile.close();
            readme.close();
        }
    }

    @ResourceStoreTest(value = Watcher.class, mount = "/no/such/place/reset")
    @AutoConfigureTestResourceStore(seed = "classpath:fixtures/orders")
    static class Watched {

        @RepeatedTest(3)
        void theWatcherTheLockAndTheOpenFileWork(@Autowired CapturingResourceStore store, @Autowired Watcher watcher)
                throws Exception {
            store.given("in/a", "");

            // An event in 2026, which no test changes, would come first.
            WatchKey key = watcher.events.poll(30, TimeUnit.SECONDS);
            assertThat(key.watchable()).isEqualTo(DATA.resolve("in"));
            assertThat(key.pollEvents())
                    .map(event -> event.context().toString())
                    .containsExactly("a");
            assertThat(key.reset()).isTrue();
            try (FileChannel rival = FileChannel.open(DATA.resolve("lock"), StandardOpenOption.WRITE)) {
                assertThatThrownBy(rival::tryLock).isInstanceOf(OverlappingFileLockException.class);
            }
            watcher.readme.seek(0);
            assertThat(watcher.readme.readLine()).isEqualTo("Orders by month.");

            Files.writeString(DATA.resolve("README.txt"), "changed");
            watcher.readme.seek(0);
            assertThat(watcher.readme.readLine()).isEqualTo("changed");
            Files.delete(DATA.resolve("lock"));
        }
    }

    @Test
    void whatABeanHoldsKeepsWorking() {
        InnerTests.assertPassInOrder(6, Watched.class, Watched.class);
    }

    @Lazy
    static class LazyWatcher extends Watcher {

        LazyWatcher() throws IOException {}
    }

    @ResourceStoreTest(value = LazyWatcher.class, mount = "/no/such/place/reset")
    static class WatchedLazily extends Watched {}

    @Test
    void alsoIfTheBeanIsLazy() {
        InnerTests.assertPassInOrder(3, WatchedLazily.class);
    }

    private static Map<String, String> describeAll(CapturingResourceStore store) throws IOException {
        Map<String, String> all = new TreeMap<>();
        try (Stream<Path> tree = Files.walk(DATA)) {
            for (Path entry : tree.toList()) {
                String path = DATA.relativize(entry).toString();
                if (Files.isSymbolicLink(entry)) {
                    all.put(path, "-> " + Files.readSymbolicLink(entry));
                } else {
                    all.put(
                            path,
                            (POSIX
                                            ? new TreeSet<>(Files.getPosixFilePermissions(entry))
                                            : Files.getAttribute(entry, "dos:readonly"))
                                    + " " + Files.getLastModifiedTime(entry)
                                    + (Files.isDirectory(entry)
                                            ? ""
                                            : Arrays.hashCode(store.bytesOf(path)) + " " + store.stat(path)
                                                    + store.metadata(path)));
                }
            }
        }
        return all;
    }

    private static void change(CapturingResourceStore store, Random random) {
        List<String> names = List.of("a", "b", "d", "d/a", "d/e", "d/e/a", "x");
        String name = names.get(random.nextInt(names.size()));
        Path one = DATA.resolve(name);
        Path other = DATA.resolve(names.get(random.nextInt(names.size())));
        int kind = random.nextInt(11);
        int digit = random.nextInt(10);
        Throwable refusal = catchThrowable(() -> {
            switch (kind) {
                case 0 -> Files.writeString(one, "n" + digit);
                case 1 -> store.given(name, "n" + digit, WriteOption.contentType("text/x-" + digit));
                case 2 -> {
                    FileTime before = Files.getLastModifiedTime(one);
                    Files.setLastModifiedTime(Files.writeString(one, "n" + digit), before);
                }
                case 3 -> Files.createDirectories(one);
                case 4 -> MoreFiles.deleteRecursively(one, RecursiveDeleteOption.ALLOW_INSECURE);
                case 5 -> Files.move(one, other, StandardCopyOption.REPLACE_EXISTING);
                case 6 ->
                    Files.setAttribute(
                            one,
                            POSIX ? "posix:permissions" : "dos:readonly",
                            POSIX ? PosixFilePermissions.fromString(digit < 5 ? "rwx------" : "rwxr--r--") : digit < 5);
                case 7 -> Files.setLastModifiedTime(one, FileTime.fromMillis(digit * 1000L));
                case 8 -> Files.createSymbolicLink(one, other);
                case 9 -> Files.createLink(one, other);
                default -> Files.write(one, new byte[300_000 + digit]);
            }
        });
        assertThat(refusal == null || refusal instanceof IOException || refusal instanceof ResourceStoreException)
                .as("%s", refusal)
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
    void anyChangesAreTakenBack(int seed, CapturingResourceStore store) throws IOException {
        Random random = new Random(seed);
        store.mount(DATA);
        for (int round = 0; round < 10; round++) {
            IntStream.range(0, 8).forEach(step -> change(store, random));
            Map<String, String> before = describeAll(store);

            assertThatThrownBy(() -> store.sweepFaults(
                            () -> {
                                IntStream.range(0, 12).forEach(step -> change(store, random));
                                throw new IllegalStateException("enough");
                            },
                            outcome -> assertThat(outcome).isNull()))
                    .hasRootCauseMessage("enough");

            assertThat(describeAll(store)).isEqualTo(before);
        }
    }

    @Test
    void aRealFileThatWasLinkedInIsNotWrittenTo(CapturingResourceStore store, @TempDir Path temp) throws IOException {
        Path real = Files.writeString(temp.resolve("real"), "real");
        store.mount(DATA);
        store.given("a", "given");

        store.sweepFaults(
                () -> {
                    Files.delete(DATA.resolve("a"));
                    Files.createLink(DATA.resolve("a"), real);
                },
                outcome -> assertThat(real).hasContent("real"));

        assertThat(real).hasContent("real");
        assertThat(store).file("a").hasContent("given");
    }
}
