package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.internal.fault.FaultPlan;
import io.github.resourcestore.test.internal.fault.Rule;
import io.github.resourcestore.test.internal.fault.Rules;
import io.github.resourcestore.test.internal.log.History;
import io.github.resourcestore.test.internal.log.OpenStream;
import io.github.resourcestore.test.internal.log.OperationLog;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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

    private static final String SEED_HINT = "this is the test store, and a bean is starting. To give it files, use"
            + " @AutoConfigureTestResourceStore(seed = \"classpath:folder\")";
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final OperationLog log = new OperationLog();
    private final History history = new History();
    private final Rules rules = new Rules();

    /** The memory back end that this session owns, or null if its files are in a real one. */
    private final @Nullable MemoryBackend memory;

    private final StorageBackend files;
    private final StartUp startUp;
    private final Usage usage;
    private final Twins twins;
    private final AnswerBackend answers;
    private final CapacityBackend capacity;
    private final CapturingBackend capturing;

    private volatile InstantSource clock = InstantSource.system();
    private volatile SweepOptions sweepOptions = SweepOptions.DEFAULTS;
    private volatile boolean observed = true;

    private volatile boolean verified;

    /** How many of the lazy beans' changes its files have. */
    private int lateChanges;

    Session(StorageBackend files, @Nullable MemoryBackend memory, StartUp startUp) {
        this.startUp = startUp;
        this.files = files;
        this.memory = memory;
        this.usage = new Usage(files, memory == null);
        this.twins = new Twins(files);
        this.answers = new AnswerBackend(new WatchedBackend(files, this::changed));
        this.capacity = new CapacityBackend(new HistoryBackend(answers, history), usage);
        this.capturing = new CapturingBackend(capacity, answers, log, rules, this::whyMissing);
    }

    private void changed(StorePath path, boolean directory) throws IOException {
        index(path, directory);
        if (memory != null && startUp.isLateBeanCalling()) {
            noteLate(LateChange.of(memory, path, directory));
        }
    }

    private void index(StorePath path, boolean directory) throws IOException {
        usage.changed(path, directory);
        twins.changed(path);
    }

    private synchronized void noteLate(LateChange change) {
        if (startUp.add(change) == lateChanges) {
            lateChanges++;
        }
    }

    /** Repeats what lazy beans have done in other sessions. */
    synchronized void catchUp() {
        for (LateChange change : startUp.lateChangesFrom(lateChanges)) {
            lateChanges++;
            change.applyTo(new WatchedBackend(files, this::index));
        }
    }

    private Optional<String> whyMissing(StorePath path) {
        return twinOf(path).or(() -> Optional.of(SEED_HINT).filter(hint -> startUp.isCalling()));
    }

    Optional<String> twinOf(StorePath path) {
        return twins.describe(path);
    }

    public OperationLog log() {
        return log;
    }

    public History history() {
        return history;
    }

    /** A store for set-up and inspection, which no log, fault or limit applies to. */
    public ResourceStore direct() {
        return new DefaultResourceStore(answers.inspection(), UNRESTRICTED);
    }

    StorageBackend files() {
        return files;
    }

    boolean isInMemory() {
        return memory != null;
    }

    /** Where the calls of the code under test go. */
    StorageBackend entrance() {
        return observed ? capturing : answers;
    }

    Instant now() {
        return clock.instant();
    }

    public void answer(PathPattern pattern, Function<String, byte[]> content) {
        answers.add(pattern, content);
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
        capacity.limitTo(bytes);
    }

    public void limitLog(int operations, long bytes) {
        log.setLimit(operations);
        history.setLimit(operations, bytes);
    }

    public void recordCallers(boolean record) {
        capturing.recordCallers(record);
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
        observed = false;
    }

    /** A session with the same files and answers, and nothing else. */
    Session withSameFiles() {
        return copyOver(files);
    }

    /** A session set up like this one, with a log of its own. */
    Session successor() {
        Session next = withSettings(copyOver(files));
        next.rules.inherit(rules);
        next.sweepOptions = sweepOptions;
        return next;
    }

    /** A session set up like this one, whose changes {@link #discard()} takes back. */
    public Session trial(FaultPlan run) {
        Session trial = withSettings(copyOver(new UndoBackend(files)));
        trial.rules.rehearse(rules, run);
        return trial;
    }

    private Session withSettings(Session other) {
        other.limitLog(log.limit(), history.limit());
        other.limitCapacity(capacity.limit());
        other.recordCallers(capturing.recordsCallers());
        other.clock = clock;
        return other;
    }

    private synchronized Session copyOver(StorageBackend ifReal) {
        catchUp();
        MemoryBackend fork = memory == null ? null : memory.fork();
        Session copy = new Session(fork != null ? fork : ifReal, fork, startUp);
        copy.answers.copyAnswersFrom(answers);
        copy.lateChanges = lateChanges;
        return copy;
    }

    /** Lets go of leaked streams, committing nothing. */
    public void discard() {
        try {
            for (OpenStream stream : log.openStreams()) {
                stream.release();
            }
            if (files instanceof UndoBackend real) {
                real.undo();
            }
        } catch (Exception ex) {
            throw new IllegalStateException("Could not clean up store " + files.location(), ex);
        }
    }

    /** Fails if a stream is open, or a rule did not do what it says. */
    public void verifyClean() {
        verified = true;
        log.awaitOtherThreads(PATIENCE);
        Leftovers.requireNone(log, rules.complaints(log));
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
