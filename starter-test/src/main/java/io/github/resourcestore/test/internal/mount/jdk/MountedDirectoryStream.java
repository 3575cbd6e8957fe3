package io.github.resourcestore.test.internal.mount.jdk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.recording.OperationCapture;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.LinkOption;
import java.nio.file.NotDirectoryException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A directory stream that shows its entries under the path that the caller gave. */
class MountedDirectoryStream implements DirectoryStream<Path> {

    private final DirectoryStream<Path> entries;
    private final Path directory;
    private final @Nullable OperationCapture capture;

    private MountedDirectoryStream(DirectoryStream<Path> entries, Path directory, @Nullable OperationCapture capture) {
        this.entries = entries;
        this.directory = directory;
        this.capture = capture;
    }

    /** Runs a call that opens one. */
    @SuppressWarnings("unchecked")
    static DirectoryStream<Path> open(Invocation call, RoutedPath place, Path given) throws IOException {
        Filter<Path> filter = (Filter<Path>) Objects.requireNonNull(call.argument(2));
        call.replace(2, (Filter<Path>) entry -> filter.accept(given.resolve(entry.getFileName())));
        OperationCapture capture =
                place.isMounted() ? place.session().plain().start(LogEntry.of(OperationType.LIST, place.path())) : null;
        DirectoryStream<Path> entries =
                (DirectoryStream<Path>) (capture == null ? call.proceed() : capture.finish(call::proceed));
        if (capture != null && !place.session().plain().isForABean()) {
            capture.track(entries);
        }
        return entries instanceof SecureDirectoryStream
                ? new Secure(entries, given, capture)
                : new MountedDirectoryStream(entries, given, capture);
    }

    Path resolve(Path name) {
        return directory.resolve(name);
    }

    @Override
    public Iterator<Path> iterator() {
        Iterator<Path> found = entries.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return found.hasNext();
            }

            @Override
            public Path next() {
                Path entry = resolve(found.next().getFileName());
                try {
                    if (capture != null) {
                        capture.passFile();
                    }
                } catch (IOException ex) {
                    throw new DirectoryIteratorException(ex);
                }
                return entry;
            }
        };
    }

    @Override
    public void close() throws IOException {
        entries.close();
        if (capture != null) {
            capture.close(Outcome.SUCCEEDED);
        }
    }

    /** Works by path, so that each call is routed and logged like any other. */
    private static final class Secure extends MountedDirectoryStream implements SecureDirectoryStream<Path> {

        Secure(DirectoryStream<Path> entries, Path directory, @Nullable OperationCapture capture) {
            super(entries, directory, capture);
        }

        @Override
        public SecureDirectoryStream<Path> newDirectoryStream(Path path, LinkOption... options) throws IOException {
            if (options.length > 0
                    && DirectFiles.isDirectory(resolve(path))
                    && !DirectFiles.isDirectory(resolve(path), options)) {
                throw new NotDirectoryException(path.toString());
            }
            return (SecureDirectoryStream<Path>) DirectFiles.PROVIDER.newDirectoryStream(resolve(path), entry -> true);
        }

        @Override
        public SeekableByteChannel newByteChannel(
                Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
            return DirectFiles.PROVIDER.newByteChannel(resolve(path), options, attributes);
        }

        @Override
        public void deleteFile(Path path) throws IOException {
            if (DirectFiles.isDirectory(resolve(path), NOFOLLOW_LINKS)) {
                throw new FileSystemException(path.toString(), null, "Is a directory");
            }
            DirectFiles.PROVIDER.delete(resolve(path));
        }

        @Override
        public void deleteDirectory(Path path) throws IOException {
            if (!DirectFiles.PROVIDER
                    .readAttributes(resolve(path), BasicFileAttributes.class, NOFOLLOW_LINKS)
                    .isDirectory()) {
                throw new FileSystemException(path.toString(), null, "Not a directory");
            }
            DirectFiles.PROVIDER.delete(resolve(path));
        }

        @Override
        public void move(Path source, SecureDirectoryStream<Path> directory, Path target) throws IOException {
            if (!(directory instanceof MountedDirectoryStream other)) {
                throw new AtomicMoveNotSupportedException(
                        source.toString(), target.toString(), "Invalid cross-device link");
            }
            DirectFiles.PROVIDER.move(resolve(source), other.resolve(target), StandardCopyOption.ATOMIC_MOVE);
        }

        @Override
        public <V extends FileAttributeView> V getFileAttributeView(Class<V> type) {
            return getFileAttributeView(Path.of(""), type);
        }

        @Override
        public <V extends FileAttributeView> V getFileAttributeView(Path path, Class<V> type, LinkOption... options) {
            return DirectFiles.PROVIDER.getFileAttributeView(resolve(path), type, options);
        }
    }
}
