package io.github.resourcestore.test.internal.recording;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.backend.TransparentBackend;
import io.github.resourcestore.internal.backend.WatchedWrite;
import io.github.resourcestore.support.Recorder;
import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.fault.Rules;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.log.OperationLog;
import io.github.resourcestore.test.internal.text.Callers;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Logs each operation, and fires its faults at the places where a real back end would throw. Reads and directory
 * listings take a shorter chain, without the layers that only watch changes.
 */
public final class CapturingBackend extends TransparentBackend implements Recorder {

    private final StorageBackend delegate;
    private final StorageBackend reader;
    private final OperationLog log;
    private final Rules rules;
    private final Function<StorePath, Optional<String>> hints;
    private volatile boolean recordCallers = Boolean.getBoolean("resource-store.test.callers");

    /**
     * Creates the top layer of a session's chain.
     *
     * @param reader the same chain as {@code delegate}, without the layers that only watch changes
     * @param hints says why a file may be missing, for the message of a {@code NoSuchFileException}
     */
    public CapturingBackend(
            StorageBackend delegate,
            StorageBackend reader,
            OperationLog log,
            Rules rules,
            Function<StorePath, Optional<String>> hints) {
        this.hints = hints;
        this.delegate = delegate;
        this.reader = reader;
        this.log = log;
        this.rules = rules;
    }

    public boolean recordsCallers() {
        return recordCallers;
    }

    public void recordCallers(boolean record) {
        recordCallers = record;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return start(LogEntry.of(OperationType.STAT, path)).finish(() -> delegate.stat(path));
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        return start(LogEntry.of(OperationType.STAT, path)).finish(() -> hinting(path, () -> reader.metadata(path)));
    }

    @Override
    public OpenFile readWhole(StorePath path) throws IOException {
        return open(path, 0, Long.MAX_VALUE, false);
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return open(path, offset, length, true);
    }

    private OpenFile open(StorePath path, long offset, long length, boolean mayLeak) throws IOException {
        OperationCapture capture = start(LogEntry.of(OperationType.READ, path));
        OpenFile file = capture.takeEffect(() -> hinting(path, () -> reader.read(path, offset, length)), null);
        if (mayLeak) {
            capture.track(file.stream());
        }
        return new OpenFile(new CapturedInputStream(capture, file), file.size());
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        OperationCapture capture = start(LogEntry.of(OperationType.WRITE, path, null, mode));
        PendingWrite write = capture.step(() -> delegate.begin(path, mode));
        AtomicBoolean released = new AtomicBoolean();
        capture.track(() -> {
            released.set(true);
            write.close();
        });
        return new WatchedWrite() {
            private void checkNotReleased() throws IOException {
                if (released.get()) {
                    throw new IOException("the test store was reset while this stream was open");
                }
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                capture.step(() -> {
                    checkNotReleased();
                    capture.passWritten(length);
                    write.write(bytes, offset, length);
                    return length;
                });
            }

            @Override
            public ResourceInfo commit() throws IOException {
                checkNotReleased();
                capture.reach(FaultStage.COMMIT);
                return capture.finish(write::commit);
            }

            @Override
            public void failed() {
                write.close();
                if (!capture.mustStillBeClosed()) {
                    capture.close(Outcome.ABORTED);
                }
            }

            @Override
            public void close() {
                write.close();
                capture.close(Outcome.ABORTED);
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        OperationCapture capture = start(LogEntry.of(OperationType.WRITE, path, null, mode));
        capture.passWritten(content.length);
        capture.reach(FaultStage.COMMIT);
        return capture.finish(() -> delegate.write(path, content, mode));
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return start(LogEntry.of(OperationType.LIST, directory)).finish(() -> reader.list(directory));
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        OperationCapture capture = start(LogEntry.of(OperationType.LIST, pattern));
        return capture.passFound(capture.finish(() -> delegate.find(pattern)));
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        OperationCapture capture = start(LogEntry.of(OperationType.LIST, pattern));
        return capture.passFound(capture.finish(() -> delegate.findAfter(pattern, cursor)));
    }

    @Override
    public void delete(StorePath path) throws IOException {
        start(LogEntry.of(OperationType.DELETE, path)).finish(() -> {
            delegate.delete(path);
            return path;
        });
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        start(LogEntry.of(OperationType.DELETE, PathPattern.allBelow(directory)))
                .finish(() -> {
                    delegate.deleteAll(directory);
                    return directory;
                });
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        start(LogEntry.of(OperationType.COPY, from, to, mode))
                .finish(() -> hinting(from, () -> {
                    delegate.copy(from, to, mode);
                    return to;
                }));
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        start(LogEntry.of(OperationType.MOVE, from, to, mode))
                .finish(() -> hinting(from, () -> {
                    delegate.move(from, to, mode);
                    return to;
                }));
    }

    @Override
    public void refused(Change change, StorePath path, @Nullable StorePath target, WriteMode mode) {
        OperationType type = switch (change) {
            case WRITE -> OperationType.WRITE;
            case DELETE, DELETE_ALL -> OperationType.DELETE;
            case COPY -> OperationType.COPY;
            case MOVE -> OperationType.MOVE;
        };
        LogEntry operation = change == Change.DELETE_ALL
                ? LogEntry.of(type, PathPattern.allBelow(path))
                : LogEntry.of(type, path, target, mode);
        noteCaller(operation);
        log.ended(operation, Outcome.FAILED, new IOException("the store is read-only"));
    }

    private void noteCaller(LogEntry operation) {
        if (recordCallers) {
            operation.noteCaller(Callers.line(new Throwable()));
        }
    }

    /** Starts capturing an operation: finds the faults that apply to it, and fires those at its start. */
    public OperationCapture start(LogEntry operation) throws IOException {
        noteCaller(operation);
        OperationCapture capture = new OperationCapture(operation, rules.arm(operation), log, rules.isInSweep());
        capture.reach(FaultStage.OPEN);
        return capture;
    }

    /** Runs a step, and adds a hint to its exception if it does not find the file. */
    private <T> T hinting(StorePath path, IoSupplier<T> step) throws IOException {
        try {
            return step.get();
        } catch (NoSuchFileException ex) {
            throw hints.apply(path)
                    .map(hint -> new NoSuchFileException(path.toString(), null, "no such file, but " + hint))
                    .orElse(ex);
        }
    }
}
