package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.internal.fault.FaultPlan;
import io.github.resourcestore.test.internal.fault.Rule;
import io.github.resourcestore.test.internal.fault.Rules;
import io.github.resourcestore.test.internal.files.FileChange;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.files.SessionFiles;
import io.github.resourcestore.test.internal.log.History;
import io.github.resourcestore.test.internal.log.OpenStream;
import io.github.resourcestore.test.internal.log.OperationLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

/**
 * All that belongs to one test: its files, log, history and rules. A reset replaces the session, so a stream left open
 * by one test can never reach the next. Start-up, a class's set-up and each run of a sweep have sessions too; the
 * {@code lifecycle} package's documentation says which one a call goes to.
 */
public final class Session {

    private static final StoreSettings UNRESTRICTED =
            StoreSettings.DEFAULTS.withMaxReadSize(DataSize.ofBytes(Long.MAX_VALUE));

    /** How long a stream that another thread is using gets to be closed before it counts as a leak. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final OperationLog log;
    private final Rules rules;
    private final BackendChain chain;
    private final Queue<SignedRequest> signed = new ConcurrentLinkedQueue<>();
    private final PlainAccess plain;
    private volatile List<Interception> interceptions = List.of();

    /** The interceptions that were added to this session and not inherited. They are retired with it. */
    private volatile List<Interception> ownInterceptions = List.of();

    private volatile @Nullable String testName;
    private volatile InstantSource clock = InstantSource.system();
    private volatile SweepOptions sweepOptions = SweepOptions.DEFAULTS;
    private volatile boolean verified;

    private Session(OperationLog log, Rules rules, BackendChain chain) {
        this.log = log;
        this.rules = rules;
        this.chain = chain;
        this.plain = new PlainAccess(chain);
    }

    public static Session over(SessionFiles files, ContextStartUp startUp) {
        OperationLog log = new OperationLog();
        Rules rules = new Rules();
        return new Session(log, rules, new BackendChain(files, startUp, log, rules));
    }

    public Optional<String> similarTo(StorePath path) {
        return chain.similarTo(path);
    }

    /** Applies the changes that lazy beans have made in other sessions since this one was made. */
    public void catchUp() {
        onFiles("update", () -> {
            chain.catchUp();
            return chain;
        });
    }

    /** Applies changes that were made in another session, without logging them. */
    public void apply(List<FileChange> changes) {
        onFiles("update", () -> {
            chain.apply(changes);
            return chain;
        });
    }

    /** Runs an action on the files in the scratch folder. Does nothing unless the store is mounted. */
    public void onDisk(DiskAction action) {
        OnDisk disk = disk();
        if (disk != null) {
            onFiles("reset", () -> {
                action.run(disk);
                return disk;
            });
        }
    }

    private <T> T onFiles(String verb, IoSupplier<T> step) {
        try {
            return step.get();
        } catch (IOException ex) {
            throw new UncheckedIOException("Could not " + verb + " the files of store " + files().location(), ex);
        }
    }

    public void requireMountable() {
        Assert.state(ownsItsFiles(), "A store over a real back end cannot be mounted; use inMemory()");
        Assert.state(!isInSweep(), "Mount the store before the sweep, not inside it");
        Assert.state(
                disk() != null || log.openStreams().isEmpty(), "Mount the store before any of its streams is opened");
    }

    public void moveToDisk(OnDisk.Space space) {
        onFiles("mount", () -> {
            chain.moveToDisk(space);
            return space;
        });
    }

    /** Returns the files in the scratch folder, or null unless the store is mounted. */
    public @Nullable OnDisk disk() {
        return chain.files().disk();
    }

    public PlainAccess plain() {
        return plain;
    }

    public List<Interception> interceptions() {
        return interceptions;
    }

    public void addInterception(Interception interception) {
        interceptions =
                Stream.concat(interceptions.stream(), Stream.of(interception)).toList();
        ownInterceptions = Stream.concat(ownInterceptions.stream(), Stream.of(interception))
                .toList();
    }

    /** Sets the name of the test or class, for the warnings of its interceptions once they are retired. */
    public void nameTest(String name) {
        testName = name;
    }

    /** Ends the mounts and guards that were added to this session. */
    public void retireInterceptions() {
        List<Interception> own = ownInterceptions;
        if (!own.isEmpty()) {
            own.forEach(interception -> interception.retire(testName));
            ownInterceptions = List.of();
            interceptions = interceptions.stream()
                    .filter(interception -> !own.contains(interception))
                    .toList();
        }
    }

    /** Hands the interceptions and open streams so far to the context, so that they outlast this session. */
    public void leaveToContext() {
        ownInterceptions = List.of();
        log.forgetStreams();
    }

    public OperationLog log() {
        return log;
    }

    public History history() {
        return chain.history();
    }

    /** A store for set-up and inspection, which no log, fault or limit applies to. */
    public ResourceStore direct() {
        return new DefaultResourceStore(inspection(), UNRESTRICTED);
    }

    public StorageBackend inspection() {
        return chain.answers().inspection();
    }

    public StorageBackend files() {
        return chain.files();
    }

    public boolean ownsItsFiles() {
        return chain.files().areOwned();
    }

    /** Returns the back end for the calls of the code under test. It logs them, except during a sweep's check. */
    public StorageBackend entrance() {
        return chain.isObserved() ? chain.capturing() : chain.answers();
    }

    public Instant now() {
        return clock.instant();
    }

    public void note(SignedRequest request) {
        signed.add(request);
    }

    public List<SignedRequest> signedRequests() {
        return List.copyOf(signed);
    }

    public void answer(PathPattern pattern, Function<String, byte[]> content) {
        chain.answers().add(pattern, content);
    }

    public Rule add(Rule rule) {
        rules.add(rule);
        return rule;
    }

    public void useClock(InstantSource source) {
        Assert.state(ownsItsFiles(), "A real back end keeps its own time; setClock needs inMemory()");
        clock = source;
    }

    public void limitCapacity(long bytes) {
        chain.capacity().limitTo(bytes);
    }

    public void emulateWindows() {
        chain.emulateWindows();
    }

    public void limitLog(int operations, long bytes) {
        log.setLimit(operations);
        history().setLimit(operations, bytes);
    }

    public void recordCallers(boolean record) {
        chain.capturing().recordCallers(record);
    }

    public SweepOptions sweepOptions() {
        return sweepOptions;
    }

    public void sweepWith(SweepOptions options) {
        sweepOptions = options;
    }

    public boolean isInSweep() {
        return rules.isInSweep();
    }

    /** Makes later operations bypass the log and the faults, as those of a sweep's check must. */
    public void stopObserving() {
        chain.stopObserving();
    }

    /** Returns a new session with the same files, answers and interceptions, but no rules and the default settings. */
    public Session withSameFiles() {
        return fork(false);
    }

    /** Returns a new session with the same files, answers, interceptions, rules and settings, and an empty log. */
    public Session successor() {
        Session next = withSettings(fork(false));
        next.rules.inherit(rules);
        next.sweepOptions = sweepOptions;
        return next;
    }

    /**
     * Returns a session for one run of a sweep. It is set up like this one, and {@link #discard()} takes its changes
     * back, even on a real back end.
     */
    public Session forSweepRun(FaultPlan run) {
        Session swept = withSettings(fork(true));
        swept.rules.copyForSweep(rules, run);
        return swept;
    }

    private Session withSettings(Session other) {
        other.limitLog(log.limit(), history().limit());
        other.limitCapacity(chain.capacity().limit());
        other.recordCallers(chain.capturing().recordsCallers());
        other.clock = clock;
        if (chain.emulatesWindows()) {
            other.emulateWindows();
        }
        return other;
    }

    private Session fork(boolean inSweep) {
        OperationLog nextLog = new OperationLog();
        Rules nextRules = new Rules();
        Session fork = new Session(nextLog, nextRules, onFiles("copy", () -> chain.fork(inSweep, nextLog, nextRules)));
        fork.interceptions = interceptions;
        return fork;
    }

    /** Ends the session: retires its own interceptions, and releases its files and, uncommitted, its open streams. */
    public void discard() {
        retireInterceptions();
        if (verified) {
            interceptions.forEach(Interception::forgetComplaints);
        }
        try {
            try {
                log.releaseStreams();
            } finally {
                chain.files().discard();
            }
        } catch (Exception ex) {
            throw new IllegalStateException("Could not clean up store " + files().location(), ex);
        }
    }

    /** Fails if a stream is still open, a rule did not fire as it should, or a mount or guard has a complaint. */
    public void verifyClean() {
        verified = true;
        List<OpenStream> leaked = log.awaitOtherThreads(PATIENCE);
        LeakCheck.requireNone(
                log,
                leaked,
                Stream.concat(
                                rules.complaints(log).stream(),
                                interceptions.stream().flatMap(interception -> interception.complaints().stream()))
                        .toList());
    }

    public boolean wasVerified() {
        return verified;
    }

    /**
     * Fails if a stream is still open.
     *
     * @param patiently whether to wait first for other threads to close their streams
     */
    public void verifyClosed(boolean patiently) {
        LeakCheck.requireNone(log, log.awaitOtherThreads(patiently ? PATIENCE : Duration.ZERO), List.of());
    }

    /** Something to do with a session's scratch folder. */
    @FunctionalInterface
    public interface DiskAction {

        void run(OnDisk disk) throws IOException;
    }
}
