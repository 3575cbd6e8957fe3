package io.github.resourcestore.test.internal.session;

import static io.github.resourcestore.WriteOption.APPEND;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Supplies files whose content is computed at each read. Whichever came last decides a path: an answer hides a stored
 * file, and a later write or delete ends the answer for that path.
 */
final class AnswerBackend extends ForwardingBackend {

    /** The same from one read to the next, and never that of a stored file. */
    private static final String VERSION = "answer";

    private final StorageBackend delegate;
    private volatile List<Answer> answers = List.of();

    AnswerBackend(StorageBackend delegate) {
        this.delegate = delegate;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate;
    }

    synchronized void add(PathPattern pattern, Function<String, byte[]> content) {
        answers = Stream.concat(Stream.of(new Answer(pattern, content)), answers.stream())
                .toList();
    }

    void copyAnswersFrom(AnswerBackend other) {
        if (!other.answers.isEmpty()) {
            answers = other.answers.stream().map(Answer::copy).toList();
        }
    }

    /** The content that the next read will get. Looking does not use it up, so it does not skip a value. */
    private @Nullable MemoryBackend peek(StorePath path, boolean useUp) throws IOException {
        for (Answer answer : answers) {
            if (answer.covers(path.toString())) {
                return answer.next(path, useUp);
            }
        }
        return null;
    }

    private StorageBackend holderOf(StorePath path, boolean useUp) throws IOException {
        return answers.isEmpty() ? delegate : Objects.requireNonNullElse(peek(path, useUp), delegate);
    }

    /** A view for assertions, whose reads use nothing up. */
    StorageBackend inspection() {
        return new ForwardingBackend() {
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
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        if (answers.isEmpty()) {
            return delegate.begin(path, mode);
        }
        boolean answered = checkAnswered(path, mode);
        PendingWrite write = delegate.begin(path, answered ? unconditional(mode) : mode);
        return new PendingWrite() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                write.write(bytes, offset, length);
            }

            @Override
            public ResourceInfo commit() throws IOException {
                if (answered) {
                    // A rival may have ended the answer since the condition was tested.
                    mode.check(path, stat(path).orElse(null));
                    storeBeforeAppend(path, mode);
                }
                ResourceInfo info = write.commit();
                end(path.toString());
                return info;
            }

            @Override
            public void close() {
                write.close();
            }
        };
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        if (answers.isEmpty()) {
            return delegate.write(path, content, mode);
        }
        ResourceInfo info = delegate.write(path, content, prepare(path, mode));
        end(path.toString());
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

    /** Whether a write has options that meet an answered file, which must then allow them. */
    private boolean checkAnswered(StorePath path, WriteMode mode) throws IOException {
        if (mode.options().isEmpty() || peek(path, false) == null) {
            return false;
        }
        mode.check(path, stat(path).orElse(null));
        return true;
    }

    private void storeBeforeAppend(StorePath path, WriteMode mode) throws IOException {
        MemoryBackend answered = mode.appends() ? peek(path, false) : null;
        if (answered != null) {
            write(path, StoredFiles.bytes(answered, path), WriteMode.REPLACE);
        }
    }

    private static WriteMode unconditional(WriteMode mode) {
        return mode.appends() ? WriteMode.of(APPEND) : WriteMode.REPLACE;
    }

    @Override
    public void delete(StorePath path) throws IOException {
        delegate.delete(path);
        end(path.toString());
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        delegate.deleteAll(directory);
        answers.forEach(answer -> answer.endedPrefixes.add(directory.prefix()));
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        MemoryBackend answered = peek(from, true);
        if (answered != null) {
            write(to, StoredFiles.bytes(answered, from), mode);
        } else {
            delegate.copy(from, to, prepare(to, mode));
            end(to.toString());
        }
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        if (peek(from, false) != null) {
            copy(from, to, mode);
            delete(from);
        } else {
            delegate.move(from, to, prepare(to, mode));
            end(to.toString());
        }
    }

    private void end(String path) {
        answers.stream().filter(answer -> answer.covers(path)).forEach(answer -> answer.ended.add(path));
    }

    private static final class Answer {

        private final PathPattern pattern;
        private final Function<String, byte[]> content;
        private final Map<StorePath, MemoryBackend> upcoming = new ConcurrentHashMap<>();
        final Set<String> ended = ConcurrentHashMap.newKeySet();
        final Set<String> endedPrefixes = ConcurrentHashMap.newKeySet();

        Answer(PathPattern pattern, Function<String, byte[]> content) {
            this.pattern = pattern;
            this.content = content;
        }

        boolean covers(String path) {
            return pattern.matches(path)
                    && !ended.contains(path)
                    && endedPrefixes.stream().noneMatch(path::startsWith);
        }

        MemoryBackend next(StorePath path, boolean useUp) throws IOException {
            MemoryBackend holder = useUp ? upcoming.remove(path) : upcoming.get(path);
            if (holder == null) {
                holder = new MemoryBackend();
                byte[] bytes = Objects.requireNonNull(
                        content.apply(path.toString()),
                        () -> "The answer for " + pattern + " returned null for " + path);
                holder.write(path, bytes, WriteMode.REPLACE);
                if (!useUp) {
                    upcoming.put(path, holder);
                }
            }
            return holder;
        }

        Answer copy() {
            Answer copy = new Answer(pattern, content);
            copy.ended.addAll(ended);
            copy.endedPrefixes.addAll(endedPrefixes);
            return copy;
        }
    }
}
