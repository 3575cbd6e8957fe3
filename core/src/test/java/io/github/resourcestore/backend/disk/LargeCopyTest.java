package io.github.resourcestore.backend.disk;

import static io.github.resourcestore.WriteOption.APPEND;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A large append or move is held up just before its copy, and others work meanwhile. */
@Timeout(60)
class LargeCopyTest {
    private static final int LARGE = 2 << 20;

    private final Path root;
    private final ResourceStore store;
    private final ResourceStore held;
    private final CompletableFuture<Void> copying = new CompletableFuture<>();
    private final CompletableFuture<Void> mayGoOn = new CompletableFuture<>();
    private final List<Thread> threads = new ArrayList<>();

    LargeCopyTest(@TempDir Path root) {
        this.root = root;
        AlteredFileSystem disk = new AlteredFileSystem(root.getFileSystem());
        store = new DefaultResourceStore(new DiskBackend(disk.wrap(root), false));
        held = new DefaultResourceStore(new DiskBackend(disk.wrap(root), false));
        store.writeString("d/log", "old");
        store.writeBytes("source", new byte[LARGE]);
        disk.before = (call, file) -> {
            if (call.startsWith("open")
                    && file.toString().endsWith("log")
                    && Thread.currentThread().getName().equals("held")) {
                copying.complete(null);
                mayGoOn.join();
            }
        };
    }

    private <T> Future<T> inThread(String name, Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        Thread thread = new Thread(task, name);
        threads.add(thread);
        thread.start();
        return task;
    }

    private Future<Object> hold(boolean move) {
        Future<Object> change = inThread("held", Executors.callable(() -> {
            if (move) {
                held.move("source", "d/log", APPEND);
            } else {
                held.copy("source", "d/log", APPEND);
            }
        }));
        copying.orTimeout(30, TimeUnit.SECONDS).join();
        return change;
    }

    /** Returns once the work pauses between two tries. */
    private <T> Future<T> waiting(Callable<T> work) {
        Future<T> result = inThread("waiting", work);
        while (threads.get(threads.size() - 1).getState() != Thread.State.TIMED_WAITING) {
            assertThat(result).isNotDone();
        }
        return result;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void otherFilesAreReadAndWrittenMeanwhileAndItsOwnWaits(boolean move) throws Exception {
        Future<Object> change = hold(move);
        store.writeString("d/other", "a");
        store.writeString("d/other", "b", APPEND);
        store.writeBytes("d/other", new byte[LARGE], APPEND);
        store.move("d/other", "e/other");
        assertThat(store.readBytes("e/other")).hasSize(2 + LARGE);
        store.delete("e/other");

        Future<Integer> read = waiting(() -> store.readBytes("d/log").length);
        Future<Long> size = waiting(() -> store.stat("d/log").orElseThrow().size());
        Future<ResourceInfo> appended = waiting(() -> store.writeString("d/log", "!", APPEND));
        mayGoOn.complete(null);
        change.get();
        assertThat(appended.get().size()).isEqualTo(4 + LARGE);
        assertThat(List.of((long) read.get(), size.get())).isSubsetOf(3L + LARGE, 4L + LARGE);
        assertThat(store.readString("d/log", ISO_8859_1)).startsWith("old\0").endsWith("\0!");
        assertThat(root.toFile().list())
                .filteredOn(name -> name.startsWith("."))
                .containsExactly(".resource-store-lock");
    }

    @Test
    void aWriteToAMovesSourceIsNotDeletedUncopied() throws Exception {
        Future<Object> move = hold(true);
        Future<ResourceInfo> write = waiting(() -> store.writeString("source", "next", APPEND));
        mayGoOn.complete(null);
        move.get();
        write.get();
        assertThat(store.readString("source")).isEqualTo("next");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void everyChangeWaitsUnderAnyNameAndCanBeInterrupted() throws Exception {
        Files.createLink(root.resolve("alias"), root.resolve("d/log"));
        Future<Object> change = hold(false);
        for (Runnable other : List.<Runnable>of(
                () -> store.writeString("alias", "x", APPEND),
                () -> store.writeString("d/log", "x"),
                () -> store.delete("d/log"),
                () -> store.deleteAll("d"),
                () -> store.move("d/log", "e"),
                () -> store.move("source", "d/log"))) {
            Future<Object> result = waiting(Executors.callable(other));
            threads.get(threads.size() - 1).interrupt();
            assertThatThrownBy(result::get).hasMessageEndingWith("the thread was interrupted");
        }
        mayGoOn.complete(null);
        change.get();
        assertThat(store.readBytes("d/log")).hasSize(3 + LARGE);
    }

    @Test
    void aLargeAppendWhoseFileWentAwayDoesNotReplaceTheNextOne() throws Exception {
        AlteredFileSystem disk = new AlteredFileSystem(root.getFileSystem());
        ResourceStore withoutLinks = new DefaultResourceStore(new DiskBackend(disk.wrap(root), false));
        List<Future<ResourceInfo>> rivals = new ArrayList<>();
        withoutLinks.write(
                "d/log",
                out -> {
                    out.write(new byte[LARGE]);
                    Files.delete(root.resolve("d/log"));
                    disk.before = (call, file) -> {
                        if (call.equals("link")) {
                            throw new FileSystemException(file.toString(), null, "Operation not permitted");
                        }
                        if (rivals.isEmpty()
                                && call.equals("open")
                                && file.getParent().endsWith("d")) {
                            rivals.add(inThread("rival", () -> store.writeString("d/log", "rival")));
                            while (threads.get(0).getState() == Thread.State.RUNNABLE) {
                                Thread.onSpinWait();
                            }
                        }
                    };
                },
                APPEND);

        rivals.get(0).get();
        assertThat(store.readString("d/log", ISO_8859_1)).startsWith("rival");
    }

    @Test
    void aClaimThatAnotherHasStruckOutIsAnError() throws IOException {
        Future<Object> change = hold(false);
        Files.delete(root.resolve(".resource-store-appending"));
        mayGoOn.complete(null);
        assertThatThrownBy(change::get).hasMessageContaining("may or may not have taken effect");
        assertThat(store.writeString("d/log", "free").size()).isEqualTo(4);
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aStoreThatReachesTheFolderByAnotherRealPathWaitsToo(@TempDir Path elsewhere) throws Exception {
        Future<Object> change = hold(false);
        // Hard links stand in for a bind mount.
        for (String name : List.of(".resource-store-lock", ".resource-store-appending", "d/log")) {
            Files.createDirectories(elsewhere.resolve("d"));
            Files.createLink(elsewhere.resolve(name), root.resolve(name));
        }
        Future<Integer> read =
                waiting(() -> new DefaultResourceStore(new DiskBackend(elsewhere)).readBytes("d/log").length);
        mayGoOn.complete(null);
        change.get();
        assertThat(read.get()).isEqualTo(3 + LARGE);
    }
}
