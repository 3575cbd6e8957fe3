package io.github.resourcestore.test.internal.mount.jdk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.test.internal.mount.routing.PathUse;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AtomicMoveNotSupportedException;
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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A secure directory stream that obeys mounts and guards. The JDK's own works on an open folder's descriptor, past the
 * hooks. This one works by path wherever a mount or a guard is concerned, so that each call is routed, checked and
 * logged like any other.
 */
final class RoutedSecureStream implements SecureDirectoryStream<Path> {

    private final DirectoryStream<Path> entries;
    private final Path directory;

    /** The system's stream, if the folder is real. */
    private final @Nullable SecureDirectoryStream<Path> real;

    private final DirectoryStreamAdapter adapter;

    RoutedSecureStream(
            DirectoryStream<Path> entries,
            Path directory,
            @Nullable SecureDirectoryStream<Path> real,
            DirectoryStreamAdapter adapter) {
        this.entries = entries;
        this.directory = directory;
        this.real = real;
        this.adapter = adapter;
    }

    /** Returns the system's stream if a call on this name can be left to it, or null if the call must go by path. */
    private @Nullable SecureDirectoryStream<Path> systemFor(Path name, PathUse use) throws IOException {
        return real != null && adapter.isUnconcerned(directory.resolve(name), use) ? real : null;
    }

    @Override
    public Iterator<Path> iterator() {
        return entries.iterator();
    }

    @Override
    public void close() throws IOException {
        entries.close();
    }

    @Override
    public SecureDirectoryStream<Path> newDirectoryStream(Path name, LinkOption... options) throws IOException {
        Path path = directory.resolve(name);
        SecureDirectoryStream<Path> system = systemFor(name, PathUse.of(false, options.length == 0));
        if (system != null) {
            SecureDirectoryStream<Path> child = system.newDirectoryStream(name, options);
            return new RoutedSecureStream(child, path, child, adapter);
        }
        if (options.length > 0 && DirectFiles.isDirectory(path) && !DirectFiles.isDirectory(path, options)) {
            throw new NotDirectoryException(name.toString());
        }
        return (SecureDirectoryStream<Path>) DirectFiles.PROVIDER.newDirectoryStream(path, entry -> true);
    }

    @Override
    public SeekableByteChannel newByteChannel(
            Path name, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        SecureDirectoryStream<Path> system = systemFor(name, ProviderAdapter.useOfChannel(options));
        return system != null
                ? system.newByteChannel(name, options, attributes)
                : DirectFiles.PROVIDER.newByteChannel(directory.resolve(name), options, attributes);
    }

    @Override
    public void deleteFile(Path name) throws IOException {
        SecureDirectoryStream<Path> system = systemFor(name, PathUse.CHANGE_ENTRY);
        if (system != null) {
            system.deleteFile(name);
        } else if (DirectFiles.isDirectory(directory.resolve(name), NOFOLLOW_LINKS)) {
            throw new FileSystemException(name.toString(), null, "Is a directory");
        } else {
            DirectFiles.PROVIDER.delete(directory.resolve(name));
        }
    }

    @Override
    public void deleteDirectory(Path name) throws IOException {
        SecureDirectoryStream<Path> system = systemFor(name, PathUse.CHANGE_ENTRY);
        Path path = directory.resolve(name);
        if (system != null) {
            system.deleteDirectory(name);
        } else if (DirectFiles.PROVIDER
                .readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS)
                .isDirectory()) {
            DirectFiles.PROVIDER.delete(path);
        } else {
            throw new FileSystemException(name.toString(), null, "Not a directory");
        }
    }

    @Override
    public void move(Path source, SecureDirectoryStream<Path> to, Path target) throws IOException {
        SecureDirectoryStream<Path> system = systemFor(source, PathUse.CHANGE_ENTRY);
        RoutedSecureStream routed = to instanceof RoutedSecureStream other ? other : null;
        SecureDirectoryStream<Path> targetSystem = routed == null ? to : routed.systemFor(target, PathUse.CHANGE_ENTRY);
        if (system != null && targetSystem != null) {
            system.move(source, targetSystem, target);
        } else if (routed != null) {
            DirectFiles.PROVIDER.move(
                    directory.resolve(source), routed.directory.resolve(target), StandardCopyOption.ATOMIC_MOVE);
        } else {
            throw new AtomicMoveNotSupportedException(
                    source.toString(), target.toString(), "Invalid cross-device link");
        }
    }

    @Override
    public <V extends FileAttributeView> V getFileAttributeView(Class<V> type) {
        return real != null && isUnconcerned(directory, true)
                ? real.getFileAttributeView(type)
                : DirectFiles.PROVIDER.getFileAttributeView(directory, type);
    }

    @Override
    public <V extends FileAttributeView> V getFileAttributeView(Path name, Class<V> type, LinkOption... options) {
        return real != null && isUnconcerned(directory.resolve(name), options.length == 0)
                ? real.getFileAttributeView(name, type, options)
                : DirectFiles.PROVIDER.getFileAttributeView(directory.resolve(name), type, options);
    }

    /**
     * Returns whether a view of the path can be left to the system. It counts as a change, since a view can make one.
     */
    private boolean isUnconcerned(Path path, boolean followingLinks) {
        try {
            return adapter.isUnconcerned(path, PathUse.of(true, followingLinks));
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }
}
