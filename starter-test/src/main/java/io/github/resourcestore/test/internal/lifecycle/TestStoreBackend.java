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

/** The back end of a capturing store. It passes each call to the session that its {@link SessionLifecycle} picks. */
public final class TestStoreBackend extends TransparentBackend implements Recorder, LoggingBackend, Links.Witness {

    private final SessionLifecycle lifecycle;

    /** The store's name, for messages that show several stores. Null for the default store, or one made by hand. */
    private final @Nullable String name;

    /** The stores of the Spring context whose test is running, this one among them. */
    private volatile List<TestStoreBackend> contextStores = List.of();

    private boolean archive;

    /**
     * Creates the back end of one store.
     *
     * @param real the back end that holds the files, or null to keep them in memory
     */
    public TestStoreBackend(@Nullable StorageBackend real, @Nullable String name) {
        this.name = name;
        this.lifecycle = new SessionLifecycle(real);
    }

    public SessionLifecycle lifecycle() {
        return lifecycle;
    }

    /** Returns an empty back end to hold the entries of an archive, for {@code asZip()}. */
    public static TestStoreBackend forArchive() {
        TestStoreBackend backend = new TestStoreBackend(null, null);
        backend.archive = true;
        return backend;
    }

    /** Returns the word that messages use for it: "store" or "archive". */
    public String kind() {
        return archive ? "archive" : "store";
    }

    /**
     * Returns the current session, for an assertion on its log or history.
     *
     * @throws IllegalStateException for an archive, whose empty log would pass any negative assertion
     */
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

    /** Returns the other stores of the running test's context. */
    public List<TestStoreBackend> others() {
        return contextStores.stream().filter(store -> store != this).toList();
    }

    public String title() {
        return name != null
                ? "store '" + name + "'"
                : lifecycle.any().ownsItsFiles() ? "the default store" : location();
    }

    /**
     * Describes the last operations, for a failure message. If the context has several stores, it also says which one
     * this is, since the test may have injected the wrong one.
     */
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

    /** Tells this store of all stores in the running test's context, so that messages can mention them. */
    public void standBeside(List<TestStoreBackend> storesOfContext) {
        contextStores = storesOfContext;
    }

    /**
     * Returns the store of this context that has the given name. Returns this store if no name is given, or if it is in
     * no context.
     *
     * @throws IllegalArgumentException if the context has no store by that name
     */
    public TestStoreBackend orNamed(Optional<String> other) {
        if (other.isEmpty() || !isInContext()) {
            return this;
        }
        return contextStores.stream()
                .filter(store -> store.name().orElse(StoreNames.DEFAULT).equals(other.get()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No capturing store is named '" + other.get()
                        + "'. The context has "
                        + contextStores.stream().map(TestStoreBackend::title).collect(Collectors.joining(", "))));
    }
}
