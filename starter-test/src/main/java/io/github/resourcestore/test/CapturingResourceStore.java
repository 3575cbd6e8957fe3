package io.github.resourcestore.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.internal.link.Links;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.internal.fault.Rule;
import io.github.resourcestore.test.internal.files.SeedLoader;
import io.github.resourcestore.test.internal.lifecycle.StoreAccessor;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.mount.MountInstaller;
import io.github.resourcestore.test.internal.report.FilePattern;
import io.github.resourcestore.test.internal.report.StoredFile;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.session.SweepOptions;
import io.github.resourcestore.test.internal.sweep.Sweep;
import io.github.resourcestore.test.internal.text.TestPaths;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.AssertProvider;
import org.assertj.core.api.SoftAssertions;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

/**
 * The store for tests: the production implementation, with every operation logged and faults on request. Assert on it
 * with AssertJ's plain {@code assertThat(store)}.
 *
 * <p>Set-up ({@code given...}) and inspection ({@code ...Of}, assertions) are never logged or faulted, and ignore the
 * read-only flag and the limits. All that is set here lasts until {@link #reset()}.
 */
public class CapturingResourceStore extends DefaultResourceStore implements AssertProvider<ResourceStoreAssert> {

    static {
        StoreAccessor.register(new StoreAccessor() {
            @Override
            public ResourceStore create(TestStoreBackend backend, StoreSettings settings) {
                return new CapturingResourceStore(backend, settings);
            }

            @Override
            public TestStoreBackend backendOf(ResourceStore store) {
                return unproxied((CapturingResourceStore) store).backend;
            }
        });
    }

    /** All state is behind this one field, so that a Mockito spy, which is a shallow copy, shares it. */
    private final TestStoreBackend backend;

    CapturingResourceStore(TestStoreBackend backend, StoreSettings settings) {
        super(backend, settings);
        this.backend = backend;
        Objects.requireNonNull(Links.of(this)).showTo(backend);
    }

    TestStoreBackend backend() {
        return unproxied(this).backend;
    }

    /**
     * Returns the store behind any Spring proxies, whose own fields are null. The class is not final so that Spring can
     * proxy it.
     */
    private static CapturingResourceStore unproxied(CapturingResourceStore store) {
        return AopProxyUtils.getSingletonTarget(store) instanceof CapturingResourceStore target
                ? unproxied(target)
                : store;
    }

    /** Returns a new, empty store in memory. */
    public static CapturingResourceStore inMemory() {
        return inMemory(StoreSettings.DEFAULTS);
    }

    /** Returns a new, empty store in memory that is read-only or limited as the settings say. */
    public static CapturingResourceStore inMemory(StoreSettings settings) {
        return new CapturingResourceStore(new TestStoreBackend(null, null), settings);
    }

    /** Returns a store that logs and injects faults on a real back end. A reset leaves that back end's files alone. */
    public static CapturingResourceStore over(StorageBackend backend) {
        return new CapturingResourceStore(
                new TestStoreBackend(Objects.requireNonNull(backend, "backend must not be null"), null),
                StoreSettings.DEFAULTS);
    }

    /** Puts a UTF-8 text file in place. */
    public void given(String path, String text) {
        backend.direct().writeString(TestPaths.forSetUp(path), text);
    }

    /** Puts a file in place. */
    public void given(String path, byte[] content) {
        backend.direct().writeBytes(TestPaths.forSetUp(path), content);
    }

    /** Puts a UTF-8 text file in place, with metadata. */
    public void given(String path, String text, WriteOption... metadata) {
        backend.direct().writeString(TestPaths.forSetUp(path), text, metadata);
    }

    /** Puts a file in place, with metadata. */
    public void given(String path, byte[] content, WriteOption... metadata) {
        backend.direct().writeBytes(TestPaths.forSetUp(path), content, metadata);
    }

    /**
     * Puts every file of a folder tree in place, such as {@code classpath:fixtures/orders} or {@code file:data}.
     *
     * @throws IllegalArgumentException if the location holds no files
     */
    public void givenAll(String location) {
        SeedLoader.load(location, backend.direct());
    }

    /**
     * Makes every path that matches a pattern a file whose content is computed at each read, until that path is written
     * or deleted. Such files are not listed. {@code exists} and {@code stat} look ahead at the next read's content.
     */
    public void givenAnswer(String pattern, Function<String, byte[]> content) {
        backend.session()
                .answer(
                        TestPaths.parsePattern(TestPaths.forSetUp(pattern)),
                        Objects.requireNonNull(content, "content must not be null"));
    }

    /**
     * Returns a file's exact text as UTF-8, with any byte-order mark.
     *
     * @throws AssertionError if the file is missing or is not UTF-8
     */
    public String contentOf(String path) {
        return new StoredFile(backend, path).text(UTF_8);
    }

    /**
     * Returns a file's bytes.
     *
     * @throws AssertionError if the file is missing
     */
    public byte[] bytesOf(String path) {
        return new StoredFile(backend, path).bytes();
    }

    /**
     * Returns the paths of the files that match an Ant-style pattern, in the order of a listing.
     *
     * @throws AssertionError if there are none only because of the way the pattern is written, as for
     *     {@link ResourceStoreAssert#files}
     */
    public List<String> pathsOf(String pattern) {
        return new FilePattern(backend, pattern).paths();
    }

    /**
     * Returns each version that a write, copy or move committed at a path, oldest first. Seeded content is not among
     * them.
     *
     * @throws AssertionError if a version was dropped, see {@link #setLogLimit}
     */
    public List<byte[]> historyOf(String path) {
        return backend.session().history().versions(TestPaths.parse(path).toString());
    }

    /**
     * Returns the operations so far, in the order in which they took effect: a read when it was opened, a write when it
     * ended.
     *
     * @throws AssertionError if some were dropped, see {@link #setLogLimit}
     */
    public List<Operation> operations() {
        return backend.session().log().all().stream().map(Operation::new).toList();
    }

    /**
     * Returns the requests that this store and its views have signed, oldest first. Each path is relative to the view
     * that signed it.
     */
    public List<SignedRequest> signedRequests() {
        return backend.session().signedRequests();
    }

    /**
     * Starts a rule for operations whose path matches an Ant-style pattern. A copy or move matches by its source or its
     * target, and {@code list}, {@code find} and {@code deleteAll} by their directory, which {@code dir/**} includes.
     */
    public FaultRule on(OperationType type, String pattern) {
        return new FaultRule(backend.session().add(Rule.on(type, pattern)));
    }

    /** Starts a rule for exactly one path, in which {@code *} and {@code ?} are ordinary characters. */
    public FaultRule onPath(OperationType type, String path) {
        return new FaultRule(backend.session().add(Rule.onPath(type, path)));
    }

    /**
     * Runs an action once for each way in which each of its operations can fail, and the check after each run. The
     * files are restored before each run and at the end. The check also sees the clean run, and is neither faulted nor
     * logged. File names may change from run to run, and the action may use other threads if it waits for them.
     *
     * @param others further stores that the action uses, which are faulted and restored too
     * @throws AssertionError if a check fails, a stream leaks, the action does no I/O or not as many operations of each
     *     type each time, or the cases exceed {@link #setSweepLimit the limit}
     */
    public SweepResult sweepFaults(SweepAction action, SweepCheck check, CapturingResourceStore... others) {
        List<TestStoreBackend> stores = Stream.concat(Stream.of(this), Stream.of(others))
                .map(store -> unproxied(store).backend)
                .distinct()
                .toList();
        Objects.requireNonNull(action, "action must not be null");
        Objects.requireNonNull(check, "check must not be null");
        Sweep.Coverage covered = new Sweep(stores, action::run, run -> check.check(new SweepOutcome(run))).run();
        return new SweepResult(covered.points(), covered.cases());
    }

    /**
     * Serves a folder from this store until the reset, for code that opens files itself: on any thread,
     * {@code java.io}, {@code java.nio} and every library on top of them see the store's files there. Their operations
     * are logged and faulted like the store's own, but keep their own behaviour: a {@code FileWriter} truncates when it
     * is opened. The real folder need not exist, and is never touched. Native code and child processes still see the
     * real folder.
     *
     * <p>If a thread that was started under the mount outlives it, each change that it makes to the folder is refused.
     *
     * <p>This method waits while another thread's test has an overlapping folder mounted. If you made the store by
     * hand, call {@link #reset()} to end the mount.
     *
     * @param folder absolute, or relative to the working directory; {@code Path.of(".")} is allowed
     * @throws IllegalArgumentException if the folder is the root of the file system
     * @throws IllegalStateException over a real back end, or on a JVM whose file classes cannot be hooked
     */
    public void mount(Path folder) {
        mount(folder, "");
    }

    /**
     * As {@link #mount(Path)}, but serves the folder from one directory of the store. After
     * {@code mount(Path.of("/data/in"), "in")}, the file {@code /data/in/a.csv} is the store's {@code in/a.csv}. This
     * keeps several folders apart in one store.
     *
     * @throws IllegalArgumentException also if the store has a file at that directory
     * @throws IllegalStateException also if the folder is already mounted on another directory of this store
     */
    public void mount(Path folder, String directory) {
        MountInstaller.mount(
                backend,
                Objects.requireNonNull(folder, "folder must not be null"),
                TestPaths.parse(TestPaths.forSetUp(Objects.requireNonNull(directory, "directory must not be null"))));
    }

    /**
     * Until the reset, refuses each change to a real file outside the temporary folder, the build folder, devices,
     * Boot's log file and the given paths. An attempt also fails {@link #verifyClean()}, with its calling line. A
     * thread that began under the guard stays under it.
     *
     * @throws IllegalStateException on a JVM whose file classes cannot be hooked
     */
    public void forbidRealWrites(Path... allowed) {
        MountInstaller.guard(backend, List.of(allowed));
    }

    /** Makes sweeps run just one case. A failing sweep prints this call with the case filled in. */
    public void sweepOnly(String sweepCase) {
        Objects.requireNonNull(sweepCase, "sweepCase must not be null");
        Session session = backend.session();
        session.sweepWith(new SweepOptions(session.sweepOptions().limit(), sweepCase));
    }

    /**
     * Sets how many faulted runs a sweep may make; 1,000 by default. A sweep that needs more fails before it makes any.
     *
     * @throws IllegalArgumentException if the limit is less than 1
     */
    public void setSweepLimit(int cases) {
        Assert.isTrue(cases >= 1, "The sweep limit must be at least 1");
        Session session = backend.session();
        session.sweepWith(new SweepOptions(cases, session.sweepOptions().only()));
    }

    /**
     * Sets the clock for files' times, and for the expiry of signed requests.
     *
     * @throws IllegalStateException over a real back end, which keeps its own time
     */
    public void setClock(Clock clock) {
        backend.session().useClock(Objects.requireNonNull(clock, "clock must not be null"));
    }

    /**
     * Makes writes fail like a full disk when files and writes in progress would take more than this.
     *
     * @throws IllegalArgumentException if the capacity is negative
     */
    public void setCapacity(DataSize capacity) {
        Assert.isTrue(!capacity.isNegative(), "The capacity must not be negative");
        backend.session().limitCapacity(capacity.toBytes());
    }

    /**
     * Until the reset, makes this store and its mounts follow Windows's rules on any system. Forbidden characters and
     * device names are refused, final dots are dropped, names ignore case, and a file cannot be deleted, renamed or
     * replaced while it is open in a way that forbids it. The store's own methods act as they do on a Windows disk.
     * Each error has the type that a Windows JVM gives. The syntax of paths stays this system's, and assertions and
     * rules still mind the exact case.
     */
    public void emulateWindows() {
        backend.session().emulateWindows();
    }

    /**
     * Sets how many operations the log keeps (100,000 by default), and how much content the history keeps (64 MB).
     * Beyond that, whatever needs the dropped data fails and says so.
     *
     * @throws IllegalArgumentException if {@code operations} is less than 1, or {@code content} is negative
     */
    public void setLogLimit(int operations, DataSize content) {
        Assert.isTrue(
                operations >= 1 && !content.isNegative(),
                "The log needs room for an operation, and a content limit that is not negative");
        backend.session().limitLog(operations, content.toBytes());
    }

    /**
     * Sets whether messages show each operation's calling line. {@code -Dresource-store.test.callers=true} turns that
     * on for all stores.
     */
    public void setRecordCallers(boolean recordCallers) {
        backend.session().recordCallers(recordCallers);
    }

    /**
     * Returns to the files that existed when the Spring context had started (none, without a context), with an empty
     * log, no rules and the default settings, and then to what {@code @BeforeAll} has set up. A real back end keeps its
     * files.
     *
     * @throws IllegalStateException during a sweep
     */
    public void reset() {
        backend.lifecycle().reset();
    }

    /**
     * Checks that every stream was closed and every rule fired. The Spring and JUnit support call it after each test. A
     * stream that another thread uses, such as a server's, gets up to five seconds to be closed.
     *
     * @throws AssertionError if a stream is open, a rule did not fire as it should, or a mount or guard has a complaint
     */
    public void verifyClean() {
        backend.session().verifyClean();
    }

    /** Called by AssertJ's {@code assertThat(store)}. */
    @Override
    public ResourceStoreAssert assertThat() {
        return new ResourceStoreAssert(this, Verifier.HARD);
    }

    /** Returns the same assertions as {@link #assertThat()}, with their failures collected by the soft assertions. */
    public ResourceStoreAssert assertThat(SoftAssertions softly) {
        return new ResourceStoreAssert(this, new Verifier(Objects.requireNonNull(softly, "softly must not be null")));
    }
}
