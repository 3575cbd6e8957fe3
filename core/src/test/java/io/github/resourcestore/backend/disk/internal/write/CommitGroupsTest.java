package io.github.resourcestore.backend.disk.internal.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.lock.RootLock;
import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.internal.IoSupplier;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class CommitGroupsTest {
    private final List<String> events = new CopyOnWriteArrayList<>();

    @TempDir
    Path root;

    private CommitGroups groups;

    @BeforeEach
    void create() {
        groups = new CommitGroups(new RootLock(root, FileSystemTraits.of(root.getFileSystem())));
    }

    private IoSupplier<Optional<Committed>> naming(String name, IoRunnable sync) {
        return () -> {
            events.add(name);
            return Optional.of(new Committed(ResourceInfo.file(name, 0, Instant.EPOCH, "v"), sync));
        };
    }

    private FutureTask<String> write(IoSupplier<Optional<Committed>> step) {
        return new FutureTask<>(() -> {
            Optional<Committed> done = groups.publish(root, step);
            if (done.isPresent()) {
                done.get().makeDurable().run();
            }
            return done.map(committed -> committed.info().path()).orElse("nothing");
        });
    }

    /** Starts each write, and lets it join the next group, while a first writer is in its sync. */
    private void duringASync(List<FutureTask<String>> writes) throws IOException {
        groups.publish(root, naming("first", () -> {
            for (FutureTask<String> write : writes) {
                Thread writer = new Thread(write);
                writer.start();
                while (writer.isAlive() && writer.getState() != Thread.State.WAITING) {
                    Thread.onSpinWait();
                }
            }
            events.add("sync");
        }));
    }

    @Test
    void writersThatComeDuringASyncShareTheNext() throws Exception {
        IoRunnable sync = () -> events.add("sync");
        List<FutureTask<String>> writes = List.of(write(naming("a", sync)), write(naming("b", sync)));

        duringASync(writes);

        assertThat(List.of(writes.get(0).get(), writes.get(1).get())).containsExactly("a", "b");
        assertThat(events).containsExactly("first", "sync", "a", "b", "sync");
    }

    @Test
    void aFailedSyncFailsAllWhoSharedIt() throws Exception {
        IoRunnable sync = () -> {
            throw new IOException("Input/output error");
        };
        List<FutureTask<String>> writes = List.of(write(naming("a", sync)), write(naming("b", sync)));

        duringASync(writes);

        assertThat(writes)
                .allSatisfy(write -> assertThatThrownBy(write::get).hasRootCauseMessage("Input/output error"));
    }

    @Test
    void aStepThatFailsOrGivesUpConcernsOnlyItsOwnWriter() throws Exception {
        List<FutureTask<String>> writes = List.of(
                write(() -> {
                    throw new IOException("refused");
                }),
                write(Optional::empty),
                write(naming("c", () -> events.add("sync"))));

        duringASync(writes);

        assertThatThrownBy(writes.get(0)::get).hasRootCauseMessage("refused");
        assertThat(List.of(writes.get(1).get(), writes.get(2).get())).containsExactly("nothing", "c");
        assertThat(events).containsExactly("first", "sync", "c", "sync");
    }
}
