package io.github.resourcestore.support;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.IoRunnable;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.MetadataRules;
import io.github.resourcestore.internal.MetadataUnsupportedException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** One store operation: resolves its paths, and turns its failures into exceptions that name it. */
final class OperationContext {

    private static final int LONGEST_QUOTE = 300;

    private final String verb;
    private final String path;
    private final @Nullable String target;
    private final StorageBackend backend;
    private final StorePath scope;

    OperationContext(String verb, String path, @Nullable String target, StorageBackend backend, StorePath scope) {
        this.verb = verb;
        this.path = Objects.requireNonNull(path, "path must not be null");
        this.target = target;
        this.backend = backend;
        this.scope = scope;
    }

    StorePath file() {
        return file(path);
    }

    /** The file to write. */
    StorePath target() {
        return target(path);
    }

    /**
     * Resolves the path of a file to write, and refuses one that is written as a directory. To {@code cp} and
     * {@code mv}, "done/" is a directory, but once normalized it would make each call replace one file named "done".
     */
    StorePath target(String text) {
        StorePath file = file(text);
        char last = text.charAt(text.length() - (text.endsWith(".") ? 2 : 1));
        if (last == '/' || last == '\\') {
            throw failure(new InvalidPathException(text, "the target is written as a directory; add the file's name"));
        }
        return file;
    }

    private StorePath file(String text) {
        StorePath file = resolve(text);
        if (file.equals(scope)) {
            throw failure(new InvalidPathException(text, "a file's path cannot be empty"));
        }
        return file;
    }

    StorePath directory() {
        return resolve(path);
    }

    private StorePath resolve(String text) {
        try {
            return scope.resolve(text);
        } catch (InvalidPathException ex) {
            throw failure(ex);
        }
    }

    /** Combines the options, and refuses metadata if the back end does not support it and would silently drop it. */
    WriteMode mode(WriteOption... options) {
        WriteMode mode = WriteMode.of(options);
        if (!mode.metadata().isEmpty()) {
            requireMetadata("");
        }
        return mode;
    }

    void requireMetadata(String consequence) {
        if (!backend.supportsMetadata()) {
            throw new MetadataUnsupportedException(
                    message(
                            MetadataRules.UNSUPPORTED + consequence
                                    + ". Implement supportsMetadata() and metadata(path) in the back end. A decorator may override isTransparent() instead, but only if it neither changes nor guards paths and content"));
        }
    }

    /** Passes on what a search finds, as lazily as the back end does. */
    Stream<ResourceInfo> stream(IoSupplier<Iterator<ResourceInfo>> search) {
        Iterator<ResourceInfo> files = get(search);
        return StreamSupport.stream(
                new Spliterators.AbstractSpliterator<>(Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
                    @Override
                    public boolean tryAdvance(Consumer<? super ResourceInfo> action) {
                        boolean more = get(files::hasNext);
                        if (more) {
                            action.accept(scoped(get(files::next)));
                        }
                        return more;
                    }
                },
                false);
    }

    /** Makes the path in a back end's answer relative to the caller's scope. */
    ResourceInfo scoped(ResourceInfo info) {
        return scope.isRoot()
                ? info
                : new ResourceInfo(
                        scope.relativize(info.path()),
                        info.isDirectory(),
                        info.size(),
                        info.lastModified(),
                        info.version());
    }

    /**
     * Runs back-end code, and translates its exceptions. Never pass it a user's handler, whose exceptions say nothing
     * about this path.
     */
    <T> T get(IoSupplier<T> action) {
        try {
            return action.get();
        } catch (IOException | InvalidPathException ex) {
            throw failure(ex);
        } catch (UncheckedIOException ex) {
            throw failure(Objects.requireNonNull(ex.getCause()));
        }
    }

    void run(IoRunnable action) {
        get(() -> {
            action.run();
            return this;
        });
    }

    /** Translates an exception from the back end. */
    ResourceStoreException failure(Exception ex) {
        if (ex instanceof InvalidPathException invalid) {
            // Attach no cause: its message would repeat the path with its control characters unescaped.
            return new InvalidResourcePathException(message(invalid.getReason()));
        }
        if (ex instanceof NoSuchFileException missing) {
            return new ResourceNotFoundException(
                    message(Objects.requireNonNullElse(missing.getReason(), "no such file")), ex);
        }
        if (ex instanceof FileAlreadyExistsException taken) {
            return new ResourceConflictException(
                    message(Objects.requireNonNullElse(taken.getReason(), "the file already exists")), ex);
        }
        return otherFailure(ex);
    }

    /** Wraps an exception from a handler or a stream. It is never a missing file or a conflict at this path. */
    ResourceStoreException otherFailure(Exception ex) {
        if (ex instanceof StreamFailure stream && stream.call == this) {
            return stream.failure;
        }
        return new ResourceStoreException(message(reason(ex)), ex);
    }

    ResourceStoreException refusal(String reason) {
        return new ResourceStoreException(message(reason));
    }

    /** Wraps a failure in an {@code IOException}, for streams to throw. */
    IOException checked(ResourceStoreException failure) {
        return new StreamFailure(this, failure);
    }

    private String message(String reason) {
        return "Cannot " + verb + " " + quote(path) + (target == null ? "" : " to " + quote(target)) + " in "
                + describe(backend, scope) + ": " + reason;
    }

    String describe(String otherPath) {
        return quote(otherPath) + " in " + describe(backend, scope);
    }

    static String describe(StorageBackend backend, StorePath scope) {
        return "store [" + backend.location() + (scope.isRoot() ? "" : ", scope " + quote(scope.toString())) + "]";
    }

    private static String reason(Exception ex) {
        if (ex instanceof ClosedByInterruptException || ex instanceof FileLockInterruptionException) {
            return "the thread was interrupted";
        }
        if (ex instanceof NotDirectoryException) {
            return ex.getMessage() + " is not a directory";
        }
        if (ex instanceof AccessDeniedException) {
            return "permission denied for " + ex.getMessage();
        }
        boolean bare = ex.getMessage() == null || (ex instanceof FileSystemException fs && fs.getReason() == null);
        return bare ? ex.toString() : String.valueOf(ex.getMessage());
    }

    /**
     * Quotes, escapes and shortens a path for a message. It may be untrusted input, and must not forge lines in a log.
     */
    private static String quote(String text) {
        StringBuilder quoted = new StringBuilder("'");
        text.codePoints().limit(LONGEST_QUOTE).forEach(c -> {
            boolean unsafe = Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE;
            quoted.append(unsafe ? "\\u%04X".formatted(c) : Character.toString(c));
        });
        return quoted.append(text.codePointCount(0, text.length()) > LONGEST_QUOTE ? "...'" : "'")
                .toString();
    }

    /** Lets a failure that passed through a handler be unwrapped, rather than wrapped twice. */
    private static final class StreamFailure extends IOException {

        private static final long serialVersionUID = 1L;

        private final transient OperationContext call;
        private final ResourceStoreException failure;

        StreamFailure(OperationContext call, ResourceStoreException failure) {
            super(failure.getMessage(), failure);
            this.call = call;
            this.failure = failure;
        }
    }
}
