package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.fault.Rules;
import io.github.resourcestore.test.internal.files.CapacityBackend;
import io.github.resourcestore.test.internal.files.ChangeReportingBackend;
import io.github.resourcestore.test.internal.files.FileChange;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.files.SessionFiles;
import io.github.resourcestore.test.internal.files.SimilarNameIndex;
import io.github.resourcestore.test.internal.files.SpaceUsage;
import io.github.resourcestore.test.internal.files.WindowsBackend;
import io.github.resourcestore.test.internal.log.History;
import io.github.resourcestore.test.internal.log.OperationLog;
import io.github.resourcestore.test.internal.recording.CapturingBackend;
import io.github.resourcestore.test.internal.recording.HistoryBackend;
import io.github.resourcestore.test.internal.stubbing.AnswerBackend;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * One session's chain of back-end decorators, and the indexes that follow changes to its files. A call passes through
 * these layers, in order:
 *
 * <ol>
 *   <li>{@link CapturingBackend} logs it and fires its faults.
 *   <li>{@link WindowsBackend} refuses what Windows would, if that is switched on.
 *   <li>{@link CapacityBackend} refuses what does not fit.
 *   <li>{@link HistoryBackend} records each committed version.
 *   <li>{@link AnswerBackend} serves the files of {@code givenAnswer}. Set-up and inspection enter here.
 *   <li>{@link ChangeReportingBackend} keeps the indexes up to date.
 *   <li>{@link SessionFiles} holds the files.
 * </ol>
 */
final class BackendChain {

    private static final String SEED_HINT = "this is the test store, and a bean is starting. To give it files, use"
            + " @AutoConfigureTestResourceStore(seed = \"classpath:folder\")";

    private final SessionFiles files;
    private final ContextStartUp startUp;
    private final History history = new History();
    private final SpaceUsage usage;
    private final SimilarNameIndex similarNames;
    private final AnswerBackend answers;
    private final HistoryBackend recorder;
    private final CapacityBackend capacity;
    private final CapturingBackend capturing;
    private volatile boolean observed = true;
    private volatile boolean emulatesWindows;

    /** How many of {@link ContextStartUp}'s late changes these files already have. Guarded by {@code this}. */
    private int lateChanges;

    BackendChain(SessionFiles files, ContextStartUp startUp, OperationLog log, Rules rules) {
        this.files = files;
        this.startUp = startUp;
        this.usage = new SpaceUsage(files, !files.areOwned());
        this.similarNames = new SimilarNameIndex(files);
        this.answers = new AnswerBackend(new ChangeReportingBackend(files, this::changed));
        this.recorder = new HistoryBackend(answers, history);
        this.capacity = new CapacityBackend(recorder, usage);
        this.capturing = new CapturingBackend(
                new WindowsBackend(capacity, files, similarNames, this::emulatesWindows),
                new WindowsBackend(answers, files, similarNames, this::emulatesWindows),
                log,
                rules,
                this::whyMissing);
    }

    /** Returns a new chain that starts with the same files and answers, but has another log and other rules. */
    synchronized BackendChain fork(boolean inSweep, OperationLog log, Rules rules) throws IOException {
        catchUp();
        BackendChain fork = new BackendChain(files.fork(inSweep), startUp, log, rules);
        fork.answers.copyAnswersFrom(answers);
        fork.lateChanges = lateChanges;
        return fork;
    }

    SessionFiles files() {
        return files;
    }

    History history() {
        return history;
    }

    AnswerBackend answers() {
        return answers;
    }

    HistoryBackend recorder() {
        return recorder;
    }

    CapacityBackend capacity() {
        return capacity;
    }

    CapturingBackend capturing() {
        return capturing;
    }

    boolean emulatesWindows() {
        return emulatesWindows;
    }

    void emulateWindows() {
        emulatesWindows = true;
    }

    boolean isObserved() {
        return observed;
    }

    void stopObserving() {
        observed = false;
    }

    boolean isStartingUp() {
        return startUp.isCalling();
    }

    /**
     * Updates the indexes after a change to a file, or to all below a directory. If a lazy bean made the change, also
     * saves it for the other sessions.
     */
    void changed(StorePath path, boolean directory) throws IOException {
        index(path, directory);
        if (files.areOwned() && startUp.isLateBeanCalling()) {
            noteLate(files.save(path, directory));
        }
    }

    /** Notes that a folder was made or an attribute was set, which matters only if a lazy bean did it. */
    void touched(StorePath path) throws IOException {
        if (startUp.isLateBeanCalling()) {
            noteLate(files.save(path, false));
        }
    }

    private void index(StorePath path, boolean directory) throws IOException {
        usage.changed(path, directory);
        similarNames.changed(path);
    }

    private synchronized void noteLate(FileChange change) {
        if (startUp.add(change) == lateChanges) {
            lateChanges++;
        }
    }

    /** Applies the changes that lazy beans have made in other sessions, and that these files do not have yet. */
    synchronized void catchUp() throws IOException {
        List<FileChange> missed = startUp.lateChangesFrom(lateChanges);
        lateChanges += missed.size();
        apply(missed);
    }

    void apply(List<FileChange> changes) throws IOException {
        if (!changes.isEmpty()) {
            files.apply(changes);
            usage.forget();
            similarNames.forget();
        }
    }

    void moveToDisk(OnDisk.Space space) throws IOException {
        files.moveToDisk(space, startUp.lateChangesFrom(0));
    }

    Optional<String> similarTo(StorePath path) {
        return similarNames.describe(path);
    }

    /** Returns a hint on why a file is missing: a similar name, or else how to seed the store for a starting bean. */
    Optional<String> whyMissing(StorePath path) {
        return similarTo(path).or(() -> Optional.of(SEED_HINT).filter(hint -> isStartingUp()));
    }
}
