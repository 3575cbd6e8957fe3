package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.internal.fault.FaultPlan;
import io.github.resourcestore.test.internal.fault.Rule;
import io.github.resourcestore.test.internal.fault.Rules;
import io.github.resourcestore.test.internal.log.History;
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
 * by one test can never reach the next.
 */
public final class Session {

    private static final StoreSettings UNRESTRICTED =
            StoreSettings.DEFAULTS.withMaxReadSize(DataSize.ofBytes(Long.MAX_VALUE));

    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final OperationLog log;
    private final Rules rules;
    private final Layers layers;
    private final Queue<SignedRequest> signed = new ConcurrentLinkedQueue<>();
    private volatile List<Fixture> fixtures = List.of();
    private volatile InstantSource clock = InstantSource.system();
    private volatile SweepOptions sweepOptions = SweepOptions.DEFAULTS;
    private volatile boolean verified;

    private Session(OperationLog log, Rules rules, Layers layers) {
        this.log = log;
        this.rules = rules;
        this.layers = layers;
    }

    static Session over(SessionFiles files, StartUp startUp) {
        OperationLog log = new OperationLog();
        Rules rules = new Rules();
        return new Session(log, rules, new Layers(files, startUp, log, rules));
    }

    Optional<String> twinOf(StorePath path) {
        return layers.twinOf(path);
    }

    /** Takes up what has happened outside it since it was made. */
    void beginTest() {
        layers.catchUp();
        OnDisk disk = disk();
        if (disk != null) {
            onFiles("rewind", () -> {
                disk.rewindHeldFiles();
                return disk;
            });
        }
    }

    private <T> T onFiles(String verb, Capture.Step<T> step) {
        try {
            return step.run();
        } catch (IOException ex) {
            throw new UncheckedIOException("Could not " + verb + " the files of store " + files().location(), ex);
        }
    }

    public void requireMountable() {
        Assert.state(isInMemory(), "A store over a real back end cannot be mounted; use inMemory()");
        Assert.state(!isTrial(), "Mount the store before the sweep, not inside it");
        Assert.state(
                disk() != null || log.openStreams().isEmpty(), "Mount the store before any of its streams is opened");
    }

    public void moveToDisk(OnDisk.Factory factory) {
        onFiles("mount", () -> {
            layers.files().moveToDisk(factory);
            return factory;
        });
    }

    /** Null unless it has been mounted. */
    public @Nullable OnDisk disk() {
        return layers.files().disk();
    }

    public PlainAccess plain() {
        return new PlainAccess(layers);
    }

    List<Fixture> fixtures() {
        return fixtures;
    }

    void useFixtures(List<Fixture> all) {
        fixtures = all;
    }

    public OperationLog log() {
        return log;
    }

    public History history() {
        return layers.history();
    }

    /** A store for set-up and inspection, which no log, fault or limit applies to. */
    public ResourceStore direct() {
        return new DefaultResourceStore(layers.answers().inspection(), UNRESTRICTED);
    }

    StorageBackend files() {
        return layers.files();
    }

    boolean isInMemory() {
        return layers.files().areOwned();
    }

    /** Where the calls of the code under test go. */
    StorageBackend entrance() {
        return layers.isObserved() ? layers.capturing() : layers.answers();
    }

    Instant now() {
        return clock.instant();
    }

    void note(SignedRequest request) {
        signed.add(request);
    }

    public List<SignedRequest> signedRequests() {
        return List.copyOf(signed);
    }

    public void answer(PathPattern pattern, Function<String, byte[]> content) {
        layers.answers().add(pattern, content);
    }

    public Rule add(Rule rule) {
        rules.add(rule);
        return rule;
    }

    public void useClock(InstantSource source) {
        Assert.state(isInMemory(), "A real back end keeps its own time; setClock needs inMemory()");
        clock = source;
    }

    public void limitCapacity(long bytes) {
        layers.capacity().limitTo(bytes);
    }

    public void limitLog(int operations, long bytes) {
        log.setLimit(operations);
        history().setLimit(operations, bytes);
    }

    public void recordCallers(boolean record) {
        layers.capturing().recordCallers(record);
    }

    public SweepOptions sweepOptions() {
        return sweepOptions;
    }

    public void sweepWith(SweepOptions options) {
        sweepOptions = options;
    }

    public boolean isTrial() {
        return rules.isRehearsal();
    }

    /** From now on operations pass by the log and the faults, as those of a sweep's check must. */
    public void stopObserving() {
        layers.stopObserving();
    }

    /** A session with the same files, answers and fixtures, and nothing else. */
    Session withSameFiles() {
        return fork(false);
    }

    /** A session set up like this one, with a log of its own. */
    Session successor() {
        Session next = withSettings(fork(false));
        next.rules.inherit(rules);
        next.sweepOptions = sweepOptions;
        return next;
    }

    /** A session set up like this one, whose changes {@link #discard()} takes back. */
    public Session trial(FaultPlan run) {
        Session trial = withSettings(fork(true));
        trial.rules.rehearse(rules, run);
        return trial;
    }

    private Session withSettings(Session other) {
        other.limitLog(log.limit(), history().limit());
        other.limitCapacity(layers.capacity().limit());
        other.recordCallers(layers.capturing().recordsCallers());
        other.clock = clock;
        return other;
    }

    private Session fork(boolean trial) {
        OperationLog nextLog = new OperationLog();
        Rules nextRules = new Rules();
        Session fork = new Session(nextLog, nextRules, onFiles("copy", () -> layers.fork(trial, nextLog, nextRules)));
        fork.fixtures = fixtures;
        return fork;
    }

    /** Lets go of leaked streams, committing nothing. */
    public void discard() {
        try {
            try {
                log.releaseStreams();
            } finally {
                layers.files().discard();
            }
        } catch (Exception ex) {
            throw new IllegalStateException("Could not clean up store " + files().location(), ex);
        }
    }

    /** Fails if a stream is open, or a rule did not do what it says. */
    public void verifyClean() {
        verified = true;
        log.awaitOtherThreads(PATIENCE);
        Leftovers.requireNone(
                log,
                Stream.concat(
                                rules.complaints(log).stream(),
                                fixtures.stream().flatMap(fixture -> fixture.complaints().stream()))
                        .toList());
    }

    boolean wasVerified() {
        return verified;
    }

    /** Fails if a stream is open, after a wait for other threads if that is wanted. */
    public void verifyClosed(boolean patiently) {
        log.awaitOtherThreads(patiently ? PATIENCE : Duration.ZERO);
        Leftovers.requireNone(log, List.of());
    }
}
