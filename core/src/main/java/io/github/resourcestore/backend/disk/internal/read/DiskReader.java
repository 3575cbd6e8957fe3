package io.github.resourcestore.backend.disk.internal.read;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.fs.OpenReaders;
import io.github.resourcestore.backend.disk.internal.fs.Retry;
import io.github.resourcestore.backend.disk.internal.lock.FileLeases;
import io.github.resourcestore.backend.disk.internal.lock.RootLock.Purpose;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.path.PathResolver;
import io.github.resourcestore.backend.disk.internal.permission.PermissionSnapshot;
import io.github.resourcestore.internal.IoFunction;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Describes and opens files. It takes the root lock only while an append may be half done. */
public final class DiskReader {
    private final FileSystemTraits traits;
    private final PathResolver paths;
    private final FileLeases leases;

    public DiskReader(FileSystemTraits traits, PathResolver paths, FileLeases leases) {
        this.traits = traits;
        this.paths = paths;
        this.leases = leases;
    }

    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        Optional<ResourceInfo> first = describe(path);
        if (first.isEmpty() || (!leases.mayBeAppending() && first.equals(describe(path)))) {
            return first;
        }
        return leases.whenFree(Purpose.READ, () -> List.of(paths.resolve(path)), () -> describe(path));
    }

    private Optional<ResourceInfo> describe(StorePath path) throws IOException {
        return Optional.of(paths.resolve(path)).filter(DiskEntry::isFile).map(entry -> entry.info(path));
    }

    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        return lockedIfInDoubt(path, (entry, locked) -> tryToOpen(entry, offset, length, locked));
    }

    public Map<String, String> metadata(StorePath path) throws IOException {
        return lockedIfInDoubt(path, this::tryToReadMetadata);
    }

    /**
     * Runs a step without the root lock, and under the lock if an append may be in progress or the step returns empty.
     * No file is held open while waiting for the lock, since on Windows that would block the lock's holder.
     */
    private <T> T lockedIfInDoubt(StorePath path, Step<T> step) throws IOException {
        return Retry.onRace(attempt -> {
            DiskEntry entry = paths.existingFile(path);
            Optional<T> settled = leases.mayBeAppending() ? Optional.empty() : step.apply(entry, false);
            return settled.isPresent()
                    ? settled
                    : leases.whenFree(
                            Purpose.READ,
                            () -> List.of(paths.resolve(path)),
                            () -> step.apply(paths.existingFile(path), true));
        });
    }

    /**
     * Reads the metadata. Returns empty if it may belong to an unfinished append, or if the file has just been removed.
     */
    private Optional<Map<String, String>> tryToReadMetadata(DiskEntry entry, boolean locked) throws IOException {
        try {
            byte[] attribute = OpenReaders.opening(
                            entry.file(), () -> Optional.ofNullable(MetadataAttribute.read(entry.file())))
                    .orElse(null);
            return locked || (!leases.mayBeAppending() && entry.hasVersionOf(DirectoryEntries.attributes(entry.file())))
                    ? Optional.of(MetadataAttribute.parse(attribute))
                    : Optional.empty();
        } catch (NoSuchFileException ex) {
            return Optional.empty();
        }
    }

    /**
     * Opens a range of the file. Returns empty if the size may be that of an unfinished append, or if the file has just
     * been removed, since a link may lead to its successor by then.
     */
    private static Optional<OpenFile> tryToOpen(DiskEntry entry, long offset, long length, boolean locked)
            throws IOException {
        return OpenReaders.opening(
                entry.file(),
                () -> keptOpenIfUsed(entry, channel -> {
                    long size = channel.size();
                    long start = Math.min(offset, size);
                    long count = Math.min(length, size - start);
                    return locked || size == entry.size()
                            ? Optional.of(
                                    new OpenFile(DiskInputStream.buffered(entry.file(), channel, start, count), count))
                            : Optional.empty();
                }));
    }

    /** Opens the source of a copy, and retries until the content, permissions and metadata are all of one file. */
    public CopySource openWithAttributes(StorePath path) throws IOException {
        return Retry.onRace(attempt -> {
            DiskEntry entry = paths.existingFile(path);
            boolean appending = leases.mayBeAppending();
            return keptOpenIfUsed(entry, channel -> {
                long size = !appending && channel.size() == entry.size()
                        ? entry.size()
                        : betweenAppends(entry, channel::size);
                PermissionSnapshot permissions = traits.hasModes() ? PermissionSnapshot.of(entry.file()) : null;
                IoSupplier<CopySource> read =
                        () -> new CopySource(entry, channel, size, permissions, MetadataAttribute.read(entry.file()));
                CopySource first = read.get();
                CopySource source = leases.mayBeAppending() ? betweenAppends(entry, read) : first;
                // Inodes are reused at once, so compare the whole version. The later attempts settle for the file key,
                // so that a file that keeps growing can still be copied.
                BasicFileAttributes now = DirectoryEntries.attributes(entry.file());
                boolean same = attempt <= Retry.LAST_ATTEMPT / 2 ? entry.hasVersionOf(now) : entry.hasKeyOf(now);
                return same ? Optional.of(source) : Optional.empty();
            });
        });
    }

    /** Opens a file and runs a step on it. The file stays open only if the step returns a result. */
    private static <T> Optional<T> keptOpenIfUsed(DiskEntry entry, IoFunction<FileChannel, Optional<T>> step)
            throws IOException {
        FileChannel channel = null;
        Optional<T> result = Optional.empty();
        try {
            channel = FileChannel.open(entry.file(), entry.openOptions(StandardOpenOption.READ));
            result = step.apply(channel);
        } catch (NoSuchFileException ex) {
            // The next attempt finds out whether the file is gone for good.
        } finally {
            if (channel != null && result.isEmpty()) {
                channel.close();
            }
        }
        return result;
    }

    private <T> T betweenAppends(DiskEntry entry, IoSupplier<T> look) throws IOException {
        return leases.whenFree(Purpose.READ, () -> List.of(entry), look);
    }

    /** A read that returns empty if its result cannot be trusted, and must be repeated. */
    private interface Step<T> {
        Optional<T> apply(DiskEntry entry, boolean locked) throws IOException;
    }
}
