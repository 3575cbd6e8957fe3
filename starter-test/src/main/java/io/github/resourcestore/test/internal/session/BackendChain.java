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

/** One session's chain of decorators, from the log down to the files, and the indexes that follow its changes. */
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

    /** How many of the lazy beans' changes its files have. */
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

    /** The same files and answers under another log. */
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

    void changed(StorePath path, boolean directory) throws IOException {
        index(path, directory);
        if (files.areOwned() && startUp.isLateBeanCalling()) {
            noteLate(files.save(path, directory));
        }
    }

    /** A folder was made, or an attribute was set. */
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

    /** Repeats what lazy beans have done in other sessions. */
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

    Optional<String> whyMissing(StorePath path) {
        return similarTo(path).or(() -> Optional.of(SEED_HINT).filter(hint -> isStartingUp()));
    }
}
