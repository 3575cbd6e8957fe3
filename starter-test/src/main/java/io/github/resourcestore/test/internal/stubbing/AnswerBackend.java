package io.github.resourcestore.test.internal.stubbing;

import static io.github.resourcestore.WriteOption.APPEND;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.internal.WriteOptions;
import io.github.resourcestore.internal.backend.ForwardingWrite;
import io.github.resourcestore.internal.backend.TransparentBackend;
import io.github.resourcestore.test.internal.files.BackendReader;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Serves the <em>answers</em> of {@code givenAnswer}, files computed at each read, as if they were stored files. */
public final class AnswerBackend extends TransparentBackend {

    /** The version of every answered file: the same from one read to the next, and never that of a stored file. */
    private static final String VERSION = "answer";

    private final StorageBackend delegate;

    /** Null until the first answer, since most tests have none. Adding an answer is guarded by {@code this}. */
    private volatile @Nullable AnswerRegistry answers;

    public AnswerBackend(StorageBackend delegate) {
        this.delegate = delegate;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    public synchronized void add(PathPattern pattern, Function<String, byte[]> content) {
        AnswerRegistry present = Objects.requireNonNullElseGet(answers, AnswerRegistry::new);
        present.add(pattern, content);
        answers = present;
    }

    public void copyAnswersFrom(AnswerBackend other) {
        AnswerRegistry theirs = other.answers;
        answers = theirs == null ? null : theirs.copy();
    }

    private @Nullable MemoryBackend peek(StorePath path, boolean useUp) throws IOException {
        AnswerRegistry present = answers;
        return present == null ? null : present.next(path, useUp);
    }

    private StorageBackend holderOf(StorePath path, boolean useUp) throws IOException {
        return Objects.requireNonNullElse(peek(path, useUp), delegate);
    }

    /** Returns a view for assertions. Its reads only look ahead, so the code under test still gets the same content. */
    public StorageBackend inspection() {
        return new TransparentBackend() {
            @Override
            protected StorageBackend delegate() {
                return AnswerBackend.this;
            }

            @Override
            public OpenFile read(StorePath path, long offset, long length) throws IOException {
                return holderOf(path, false).read(path, offset, length);
            }
        };
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        MemoryBackend answered = peek(path, false);
        return answered == null
                ? delegate.stat(path)
                : answered.stat(path)
                        .map(file -> ResourceInfo.file(file.path(), file.size(), file.lastModified(), VERSION));
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return holderOf(path, true).read(path, offset, length);
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        return holderOf(path, false).metadata(path);
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        if (answers == null) {
            return delegate.begin(path, mode);
        }
        boolean answered = checkAnswered(path, mode);
        PendingWrite write = delegate.begin(path, answered ? unconditional(mode) : mode);
        return new ForwardingWrite(write) {
            @Override
            public ResourceInfo commit() throws IOException {
                if (answered) {
                    // Another writer may have ended the answer since the condition was tested.
                    mode.check(path, stat(path).orElse(null));
                    storeBeforeAppend(path, mode);
                }
                ResourceInfo info = write.commit();
                end(path);
                return info;
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        if (answers == null) {
            return delegate.write(path, content, mode);
        }
        ResourceInfo info = delegate.write(path, content, prepare(path, mode));
        end(path);
        return info;
    }

    /** Tests a write's condition against the answered file, and returns the mode for the write to the stored one. */
    private WriteMode prepare(StorePath path, WriteMode mode) throws IOException {
        if (!checkAnswered(path, mode)) {
            return mode;
        }
        storeBeforeAppend(path, mode);
        return unconditional(mode);
    }

    /**
     * Tests a conditional write or an append against the answered file, and throws if that file does not allow it.
     * Returns false if the write is neither, or the path has no answer.
     */
    private boolean checkAnswered(StorePath path, WriteMode mode) throws IOException {
        if (WriteOptions.areUnconditional(mode.options()) || peek(path, false) == null) {
            return false;
        }
        mode.check(path, stat(path).orElse(null));
        return true;
    }

    /** Stores the answered content before an append, so that there is a file to append to. */
    private void storeBeforeAppend(StorePath path, WriteMode mode) throws IOException {
        MemoryBackend answered = mode.appends() ? peek(path, false) : null;
        if (answered != null) {
            write(path, BackendReader.bytes(answered, path), WriteMode.REPLACE);
        }
    }

    private static WriteMode unconditional(WriteMode mode) {
        return WriteMode.of(mode.options().stream()
                .filter(option ->
                        option.equals(APPEND) || option.metadataEntry().isPresent())
                .toArray(WriteOption[]::new));
    }

    @Override
    public void delete(StorePath path) throws IOException {
        delegate.delete(path);
        end(path);
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        delegate.deleteAll(directory);
        Optional.ofNullable(answers).ifPresent(present -> present.endBelow(directory));
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        MemoryBackend answered = peek(from, true);
        if (answered != null) {
            write(to, BackendReader.bytes(answered, from), mode);
        } else {
            delegate.copy(from, to, prepare(to, mode));
            end(to);
        }
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        if (peek(from, false) != null) {
            copy(from, to, mode);
            delete(from);
        } else {
            delegate.move(from, to, prepare(to, mode));
            end(to);
        }
    }

    public byte @Nullable [] contentOf(StorePath path, boolean useUp) throws IOException {
        MemoryBackend answered = peek(path, useUp);
        return answered == null ? null : BackendReader.bytes(answered, path);
    }

    /** Ends the answer for a path that was written or deleted. */
    public void end(StorePath path) {
        Optional.ofNullable(answers).ifPresent(present -> present.end(path));
    }
}
