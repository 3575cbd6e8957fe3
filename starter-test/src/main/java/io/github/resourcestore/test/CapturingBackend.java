package io.github.resourcestore.test;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.support.Recorder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Logs each operation, and lets faults act on it. Faults are thrown from where a real back end would throw. Reads and
 * listings skip the layers that only watch changes.
 */
final class CapturingBackend extends ForwardingBackend implements Recorder {

    private final StorageBackend delegate;
    private final Session session;
    private final OperationLog log;

    CapturingBackend(StorageBackend delegate, Session session) {
        this.delegate = delegate;
        this.session = session;
        this.log = session.log;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return start(operation(OperationType.STAT, path)).finish(() -> delegate.stat(path));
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
        Capture capture = start(operation(OperationType.READ, path));
        OpenFile file = capture.takeEffect(() -> hinting(path, () -> session.answers.read(path, offset, length)), null);
        if (mayLeak) {
            capture.track(file.stream());
        }
        return new OpenFile(new CapturedInput(capture, file), file.size());
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        Capture capture = start(new Operation(OperationType.WRITE, path, null, mode));
        PendingWrite write = capture.step(() -> delegate.begin(path, mode));
        AtomicBoolean released = new AtomicBoolean();
        capture.track(() -> {
            released.set(true);
            write.close();
        });
        return new PendingWrite() {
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
                capture.untrack();
                capture.reach(FaultStage.COMMIT);
                return capture.finish(write::commit);
            }

            @Override
            public void close() {
                write.close();
                capture.untrack();
                log.ended(capture.operation, Operation.Outcome.ABORTED, null);
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        Capture capture = start(new Operation(OperationType.WRITE, path, null, mode));
        capture.passWritten(content.length);
        capture.reach(FaultStage.COMMIT);
        return capture.finish(() -> delegate.write(path, content, mode));
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return start(operation(OperationType.LIST, directory)).finish(() -> session.files.list(directory));
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        Operation operation = operation(OperationType.LIST, pattern.directory());
        operation.pattern = pattern;
        Capture capture = start(operation);
        Iterator<ResourceInfo> files = capture.finish(() -> delegate.find(pattern));
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                try {
                    return files.hasNext();
                } catch (UncheckedIOException ex) {
                    operation.failLate(ex);
                    throw ex;
                }
            }

            @Override
            public ResourceInfo next() {
                try {
                    capture.wires.pass(1);
                } catch (IOException ex) {
                    operation.failLate(ex);
                    throw new UncheckedIOException(ex);
                }
                return files.next();
            }
        };
    }

    @Override
    public void delete(StorePath path) throws IOException {
        start(operation(OperationType.DELETE, path)).finish(() -> {
            delegate.delete(path);
            return path;
        });
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        Operation operation = operation(OperationType.DELETE, directory);
        operation.pattern = PathPattern.allBelow(directory);
        start(operation).finish(() -> {
            delegate.deleteAll(directory);
            return directory;
        });
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        start(new Operation(OperationType.COPY, from, to, mode))
                .finish(() -> hinting(from, () -> {
                    delegate.copy(from, to, mode);
                    return to;
                }));
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        start(new Operation(OperationType.MOVE, from, to, mode))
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
        Operation operation = new Operation(type, path, target, mode);
        if (change == Change.DELETE_ALL) {
            operation.pattern = PathPattern.allBelow(path);
        }
        noteCaller(operation);
        log.ended(operation, Operation.Outcome.FAILED, new IOException("the store is read-only"));
    }

    private static Operation operation(OperationType type, StorePath path) {
        return new Operation(type, path, null, WriteMode.REPLACE);
    }

    private void noteCaller(Operation operation) {
        if (session.recordCallers) {
            operation.caller = Callers.line(new Throwable());
        }
    }

    private Capture start(Operation operation) throws IOException {
        noteCaller(operation);
        Capture capture = new Capture(operation, session.tripwiresFor(operation), log);
        capture.reach(FaultStage.OPEN);
        return capture;
    }

    private <T> T hinting(StorePath path, Capture.Step<T> step) throws IOException {
        try {
            return step.run();
        } catch (NoSuchFileException ex) {
            Optional<String> twin = NearestPaths.twin(delegate, path);
            throw twin.isEmpty()
                    ? ex
                    : new NoSuchFileException(path.toString(), null, "no such file, but " + twin.get());
        }
    }
}
