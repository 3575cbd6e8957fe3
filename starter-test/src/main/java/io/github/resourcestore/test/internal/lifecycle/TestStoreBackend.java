package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.StoreNames;
import io.github.resourcestore.internal.backend.LoggingBackend;
import io.github.resourcestore.internal.backend.TransparentBackend;
import io.github.resourcestore.internal.link.Links;
import io.github.resourcestore.support.Recorder;
import io.github.resourcestore.test.internal.log.NamedLog;
import io.github.resourcestore.test.internal.session.Session;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The back end of a capturing store: it passes each call to the session of the test that is running. */
public final class TestStoreBackend extends TransparentBackend implements Recorder, LoggingBackend, Links.Witness {

    /** The bean name of the store that has no name in messages. */
    private final SessionLifecycle lifecycle;

    /** The store's name in messages that show several. */
    private final @Nullable String name;

    /** The stores of the Spring context whose test is running, this one among them. */
    private volatile List<TestStoreBackend> contextStores = List.of();

    private boolean archive;

    /** Without a real back end, the files are in memory. */
    public TestStoreBackend(@Nullable StorageBackend real, @Nullable String name) {
        this.name = name;
        this.lifecycle = new SessionLifecycle(real);
    }

    public SessionLifecycle lifecycle() {
        return lifecycle;
    }

    /** A state that holds the entries of an archive. */
    public static TestStoreBackend forArchive() {
        TestStoreBackend backend = new TestStoreBackend(null, null);
        backend.archive = true;
        return backend;
    }

    /** What messages call it. */
    public String kind() {
        return archive ? "archive" : "store";
    }

    /** The session, for a question on what has happened. An archive's empty log would pass any negative assertion. */
    public Session recorded() {
        Assert.state(
                !archive,
                "An archive has only files, and no operations or history. Make this assertion on the store, and put asZip() inside eventually(...)");
        return session();
    }

    public Session session() {
        return lifecycle.current();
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
    public Map<String, String> unloggedMetadata(StorePath path) throws IOException {
        return session().inspection().metadata(path);
    }

    @Override
    public void deleteDeferred(StorePath path) {
        session().log().noteDeferredDelete(path.toString());
    }

    @Override
    public void refused(Change change, StorePath path, @Nullable StorePath target, WriteMode mode) {
        if (delegate() instanceof Recorder recorder) {
            recorder.refused(change, path, target, mode);
        }
    }

    @Override
    public Instant now() {
        return session().now();
    }

    @Override
    public void saw(SignedRequest request) {
        session().note(request);
    }

    @Override
    public String location() {
        return lifecycle.any().files().location() + (name == null ? "" : name);
    }

    @Override
    public boolean isReadOnly() {
        return lifecycle.any().files().isReadOnly();
    }

    public Optional<String> name() {
        return Optional.ofNullable(name);
    }

    public NamedLog namedLog() {
        return new NamedLog(name, session().log());
    }

    public List<TestStoreBackend> others() {
        return contextStores.stream().filter(store -> store != this).toList();
    }

    public String title() {
        return name != null ? "store '" + name + "'" : lifecycle.any().ownsItsFiles() ? "the default store" : location();
    }

    /** The last operations. Among several stores it says which this is, as a test may have injected the wrong one. */
    public String timeline() {
        if (archive) {
            return "";
        }
        List<String> others = others().stream().map(TestStoreBackend::title).toList();
        return session().log().timeline()
                + (others.isEmpty()
                        ? ""
                        : "\nThis is " + title() + ". The context also has " + String.join(", ", others) + ".");
    }

    /** A store for set-up and inspection, which no log, fault or limit applies to. */
    public ResourceStore direct() {
        return session().direct();
    }

    public boolean isInContext() {
        return !contextStores.isEmpty();
    }

    public void standBeside(List<TestStoreBackend> storesOfContext) {
        contextStores = storesOfContext;
    }

    /**
     * The store of this context that has a name, if one is given.
     *
     * @throws IllegalArgumentException if the context has none by that name
     */
    public TestStoreBackend orNamed(Optional<String> other) {
        if (other.isEmpty() || !isInContext()) {
            return this;
        }
        return contextStores.stream()
                .filter(store -> store.name().orElse(StoreNames.DEFAULT).equals(other.get()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "No capturing store is named '" + other.get() + "'. The context has "
                                + contextStores.stream().map(TestStoreBackend::title).collect(Collectors.joining(", "))));
    }
}
