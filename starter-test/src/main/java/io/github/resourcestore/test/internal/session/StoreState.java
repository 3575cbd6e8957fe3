package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.Recorder;
import io.github.resourcestore.test.internal.log.NamedLog;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The back end of a capturing store: it passes each call to the session of the test that is running. */
public final class StoreState extends ForwardingBackend implements Recorder {

    /** Tests that share this store take turns. It is no lock, because a test may end on another thread. */
    private final Semaphore turn = new Semaphore(1, true);

    /** The store's name in messages that show several. */
    private final @Nullable String name;

    private volatile Session session;
    private volatile @Nullable Session baseline;
    private boolean testing;

    /** The stores of the Spring context whose test is running, this one among them. */
    private volatile List<StoreState> contextStores = List.of();

    /** Without a real back end, the files are in memory. */
    public StoreState(@Nullable StorageBackend real, @Nullable String name) {
        this.name = name;
        this.session = real != null ? new Session(real, null) : emptyMemory();
    }

    private Session emptyMemory() {
        MemoryBackend memory = new MemoryBackend(() -> session().now());
        return new Session(memory, memory);
    }

    public Session session() {
        return session;
    }

    /** Sends all calls to another session, as a sweep does for each of its runs. */
    public void switchTo(Session other) {
        session = other;
    }

    @Override
    protected StorageBackend delegate() {
        return session().entrance();
    }

    @Override
    public OpenFile readWhole(StorePath path) throws IOException {
        StorageBackend entrance = delegate();
        return entrance instanceof Recorder recorder
                ? recorder.readWhole(path)
                : entrance.read(path, 0, Long.MAX_VALUE);
    }

    @Override
    public void refused(Change change, StorePath path, @Nullable StorePath target, WriteMode mode) {
        if (delegate() instanceof Recorder recorder) {
            recorder.refused(change, path, target, mode);
        }
    }

    @Override
    public String location() {
        return session.files().location() + (name == null ? "" : name);
    }

    @Override
    public boolean isReadOnly() {
        return session.files().isReadOnly();
    }

    Optional<String> name() {
        return Optional.ofNullable(name);
    }

    public NamedLog namedLog() {
        return new NamedLog(name, session().log());
    }

    List<StoreState> others() {
        return contextStores.stream().filter(store -> store != this).toList();
    }

    String title() {
        return name != null ? "store '" + name + "'" : session.isInMemory() ? "the default store" : location();
    }

    /** The last operations. Among several stores it says which this is, as a test may have injected the wrong one. */
    public String timeline() {
        List<String> others = others().stream().map(StoreState::title).toList();
        return session().log().timeline()
                + (others.isEmpty()
                        ? ""
                        : "\nThis is " + title() + ". The context also has " + String.join(", ", others) + ".");
    }

    /** A store for set-up and inspection, which no log, fault or limit applies to. */
    public ResourceStore direct() {
        return session().direct();
    }

    /** Makes the present files the ones that each reset returns to, unless tests have begun. */
    public synchronized void noteStartUp() {
        if (!testing) {
            baseline = session.withSameFiles();
        }
    }

    /** Waits for the test before, whose {@link #endTest} may come on another thread. */
    public void awaitTurn() throws InterruptedException {
        turn.acquire();
    }

    /** The first test ends start-up. The streams that it left open belong to no test, and are not leaks. */
    public synchronized void beginTest(List<StoreState> storesOfContext) {
        contextStores = storesOfContext;
        if (!testing) {
            if (baseline == null) {
                noteStartUp();
            }
            testing = true;
            session = Objects.requireNonNull(baseline).withSameFiles();
        }
        reset();
    }

    public void endTest() {
        try {
            reset();
        } finally {
            turn.release();
        }
    }

    public void reset() {
        Session old = session;
        Assert.state(!old.isTrial(), "A store cannot be reset during a sweep, which restores the files itself");
        Session start = baseline;
        if (start != null) {
            session = start.withSameFiles();
        } else {
            session = old.isInMemory() ? emptyMemory() : new Session(old.files(), null);
        }
        old.discard();
    }
}
