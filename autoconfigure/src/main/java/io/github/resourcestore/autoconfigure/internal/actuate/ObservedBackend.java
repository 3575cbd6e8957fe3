package io.github.resourcestore.autoconfigure.internal.actuate;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.backend.TransparentBackend;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import org.springframework.context.ApplicationContext;

/**
 * Records each operation as one Micrometer observation. The observation of a stream lasts until the stream is closed or
 * committed. Paths are never used as tags.
 */
public final class ObservedBackend extends TransparentBackend {

    private final StorageBackend delegate;
    private final String store;
    private final LateBean<ObservationRegistry> registry;
    private final ObjLongConsumer<String> byteCounts;

    public ObservedBackend(
            StorageBackend delegate, String store, ApplicationContext context, ObjLongConsumer<String> byteCounts) {
        this.delegate = delegate;
        this.store = store;
        this.registry = new LateBean<>(context, ObservationRegistry.class);
        this.byteCounts = byteCounts;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return new ObservedCall("stat").last(() -> delegate.stat(path));
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        ObservedCall call = new ObservedCall("read");
        OpenFile file = call.step(() -> delegate.read(path, offset, length));
        InputStream observed = new FilterInputStream(file.stream()) {
            @Override
            public int read() throws IOException {
                int value = call.step(in::read);
                call.bytes += value < 0 ? 0 : 1;
                return value;
            }

            @Override
            public int read(byte[] target, int start, int most) throws IOException {
                int count = call.step(() -> in.read(target, start, most));
                call.bytes += Math.max(count, 0);
                return count;
            }

            @Override
            public long skip(long count) throws IOException {
                return call.step(() -> in.skip(count));
            }

            @Override
            public void close() throws IOException {
                call.last(done(in::close));
            }
        };
        return new OpenFile(observed, file.size());
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        ObservedCall call = new ObservedCall("write");
        PendingWrite write = call.step(() -> delegate.begin(path, mode));
        return new PendingWrite() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                call.step(done(() -> write.write(bytes, offset, length)));
                call.bytes += length;
            }

            @Override
            public ResourceInfo commit() throws IOException {
                return call.last(write::commit);
            }

            @Override
            public void close() {
                write.close();
                call.stop("aborted");
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        ObservedCall call = new ObservedCall("write");
        call.bytes = content.length;
        return call.last(() -> delegate.write(path, content, mode));
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        return new ObservedCall("list").last(() -> {
            List<ResourceInfo> entries = new ArrayList<>();
            delegate.list(directory).forEachRemaining(entries::add);
            return entries.iterator();
        });
    }

    /** Observes only the start of the search. The iterator is lazy, and has no end that could be observed. */
    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return new ObservedCall("find").last(() -> delegate.find(pattern));
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        return new ObservedCall("find").last(() -> delegate.findAfter(pattern, cursor));
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        return new ObservedCall("stat").last(() -> delegate.metadata(path));
    }

    @Override
    public void delete(StorePath path) throws IOException {
        new ObservedCall("delete").last(done(() -> delegate.delete(path)));
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        new ObservedCall("delete-all").last(done(() -> delegate.deleteAll(directory)));
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        new ObservedCall("copy").last(done(() -> delegate.copy(from, to, mode)));
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        new ObservedCall("move").last(done(() -> delegate.move(from, to, mode)));
    }

    private static IoSupplier<Boolean> done(IoRunnable step) {
        return () -> {
            step.run();
            return true;
        };
    }

    /** One observation, which the first failure or the last step ends. */
    private final class ObservedCall {

        private final String operation;
        private final Observation observation;
        private boolean stopped;
        long bytes;

        ObservedCall(String operation) {
            this.operation = operation;
            ObservationRegistry present = Objects.requireNonNullElse(registry.get(), ObservationRegistry.NOOP);
            this.observation = Observation.createNotStarted("resource.store.operation", present)
                    .contextualName("resource-store " + operation)
                    .lowCardinalityKeyValue("store", store)
                    .lowCardinalityKeyValue("operation", operation)
                    .start();
        }

        /** Runs one step of the operation, and ends the observation only if the step fails. */
        <T> T step(IoSupplier<T> step) throws IOException {
            try {
                return step.get();
            } catch (NoSuchFileException ex) {
                stop("not-found");
                throw ex;
            } catch (FileAlreadyExistsException ex) {
                stop("conflict");
                throw ex;
            } catch (IOException | RuntimeException ex) {
                if (!stopped) {
                    observation.error(ex);
                }
                stop("error");
                throw ex;
            }
        }

        /** Runs the final step of the operation, and ends the observation. */
        <T> T last(IoSupplier<T> step) throws IOException {
            T result = step(step);
            stop("success");
            return result;
        }

        void stop(String outcome) {
            if (!stopped) {
                stopped = true;
                if (bytes > 0 && (outcome.equals("success") || operation.equals("read"))) {
                    observation.highCardinalityKeyValue("bytes", Long.toString(bytes));
                    byteCounts.accept(operation, bytes);
                }
                observation.lowCardinalityKeyValue("outcome", outcome).stop();
            }
        }
    }
}
