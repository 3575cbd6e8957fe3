package io.github.resourcestore.test;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.support.Recorder;
import io.github.resourcestore.support.StoreSettings;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

/** The back end of a capturing store: it passes each call to the session of the test that is running. */
final class StoreState extends ForwardingBackend implements Recorder {

    private static final StoreSettings UNRESTRICTED =
            StoreSettings.DEFAULTS.withMaxReadSize(DataSize.ofBytes(Long.MAX_VALUE));

    /** Tests that share this store take turns. It is no lock, because a test may end on another thread. */
    final Semaphore turn = new Semaphore(1, true);

    volatile Session session;
    private volatile @Nullable Session baseline;
    private boolean testing;

    /** The store's name in messages that show several. */
    final @Nullable String name;

    /** The stores of the Spring context whose test is running, this one among them. */
    volatile List<StoreState> contextStores = List.of();

    StoreState(@Nullable StorageBackend real, @Nullable String name) {
        this.name = name;
        this.session = real != null ? new Session(real, null) : emptyMemory();
    }

    private Session emptyMemory() {
        MemoryBackend memory = new MemoryBackend(() -> session.clock.instant());
        return new Session(memory, memory);
    }

    @Override
    protected StorageBackend delegate() {
        Session current = session;
        return current.unobserved ? current.answers : current.capturing;
    }

    @Override
    public OpenFile readWhole(StorePath path) throws IOException {
        Session current = session;
        return current.unobserved ? current.answers.read(path, 0, Long.MAX_VALUE) : current.capturing.readWhole(path);
    }

    @Override
    public void refused(Change change, StorePath path, @Nullable StorePath target, WriteMode mode) {
        Session current = session;
        if (!current.unobserved) {
            current.capturing.refused(change, path, target, mode);
        }
    }

    @Override
    public String location() {
        return name == null ? session.files.location() : session.files.location() + name;
    }

    @Override
    public boolean isReadOnly() {
        return session.files.isReadOnly();
    }

    List<StoreState> others() {
        return contextStores.stream().filter(store -> store != this).toList();
    }

    String title() {
        return name != null ? "store '" + name + "'" : session.memory != null ? "the default store" : location();
    }

    /** The last operations. Among several stores it says which this is, as a test may have injected the wrong one. */
    String timeline() {
        List<String> others = others().stream().map(StoreState::title).toList();
        return session.log.timeline()
                + (others.isEmpty()
                        ? ""
                        : "\nThis is " + title() + ". The context also has " + String.join(", ", others) + ".");
    }

    /** A store for set-up and inspection, which no log, fault or limit applies to. */
    ResourceStore direct() {
        return new DefaultResourceStore(session.answers.inspection(), UNRESTRICTED);
    }

    /** The path as the log has it. */
    static StorePath parse(String path) {
        try {
            return StorePath.of(path);
        } catch (InvalidPathException ex) {
            throw invalid(path, ex);
        }
    }

    static PathPattern parsePattern(String pattern) {
        try {
            return PathPattern.of(StorePath.ROOT, pattern);
        } catch (InvalidPathException ex) {
            throw invalid(pattern, ex);
        }
    }

    private static InvalidResourcePathException invalid(String path, InvalidPathException ex) {
        return new InvalidResourcePathException("Cannot use " + Visible.path(path) + " in a test: " + ex.getReason());
    }

    /** Makes the present files the ones that each reset returns to, unless tests have begun. */
    synchronized void noteStartUp() {
        if (!testing) {
            baseline = session.withSameFiles();
        }
    }

    /** Ends start-up. The streams that it left open belong to no test, and are not leaks. */
    synchronized void beginTesting() {
        if (!testing) {
            if (baseline == null) {
                noteStartUp();
            }
            testing = true;
            session = Objects.requireNonNull(baseline).withSameFiles();
        }
    }

    void reset() {
        Session old = session;
        Assert.state(old.sweep == null, "A store cannot be reset during a sweep, which restores the files itself");
        Session start = baseline;
        if (start != null) {
            session = start.withSameFiles();
        } else {
            session = old.memory != null ? emptyMemory() : new Session(old.files, null);
        }
        old.discard();
    }
}
