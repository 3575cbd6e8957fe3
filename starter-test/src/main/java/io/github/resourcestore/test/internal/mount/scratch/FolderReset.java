package io.github.resourcestore.test.internal.mount.scratch;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Saves a scratch folder, and restores it in place. An unchanged file costs one read of its attributes and is not
 * touched, so a bean's watcher, open file or lock keeps working.
 *
 * <p>The application's threads go on working meanwhile. If one of them changes an entry while it is being saved or
 * restored, the entry is left as it is, as if that change had come a moment later.
 */
final class FolderReset {

    private final ScratchFolder folder;
    private final StoreFolders space;
    private final Path root;

    /** What each path held when it was last saved or restored, with its stamp then. Guarded by {@code this}. */
    private final Map<Path, Known> known = new HashMap<>();

    FolderReset(ScratchFolder folder, StoreFolders space, Path root) {
        this.folder = folder;
        this.space = space;
        this.root = root;
    }

    /** Saves the entry at a path, and optionally all below it. The result is empty if nothing is there. */
    synchronized Map<Path, SavedEntry> save(Path path, boolean withAllBelow) throws IOException {
        Map<Path, SavedEntry> saved = new HashMap<>();
        save(path, withAllBelow, saved);
        return saved;
    }

    private void save(Path path, boolean withAllBelow, Map<Path, SavedEntry> saved) throws IOException {
        try {
            FileStamp stamp = FileStamp.of(root.resolve(path));
            if (stamp == null) {
                return;
            }
            saved.put(path, entryAt(path, stamp));
            if (withAllBelow && stamp.kind() == FileStamp.Kind.DIRECTORY) {
                for (Path child : childrenOf(path)) {
                    save(child, true, saved);
                }
            }
        } catch (NoSuchFileException | NotDirectoryException ex) {
            // Another thread has changed the entry meanwhile.
        }
    }

    private List<Path> childrenOf(Path directory) throws IOException {
        return DirectFiles.entries(root.resolve(directory)).stream()
                .map(child -> directory.resolve(child.getFileName()))
                .toList();
    }

    /** Saves one entry, reusing what was saved before if it has not changed. */
    private SavedEntry entryAt(Path path, FileStamp stamp) throws IOException {
        Path file = root.resolve(path);
        HeldFile held = stamp.kind() == FileStamp.Kind.FILE ? space.heldAt(path, stamp) : null;
        if (held != null && held.keep(file)) {
            return new SavedEntry.Held(held);
        }
        Known last = known.get(path);
        long version = folder.versionOf(path);
        if (last != null && last.stillHolds(stamp, version)) {
            return last.entry;
        }
        boolean settled = stamp.isSettled();
        SavedEntry entry = switch (stamp.kind()) {
            case DIRECTORY -> new SavedEntry.Directory(SavedEntry.Attributes.of(file, stamp));
            case FILE ->
                new SavedEntry.RegularFile(
                        last != null
                                        && last.entry instanceof SavedEntry.RegularFile before
                                        && before.content().isIn(file, stamp)
                                ? before.content()
                                : SavedContent.of(file, stamp.size(), space::spare),
                        SavedEntry.Attributes.of(file, stamp),
                        version);
            case LINK -> linkAt(file);
            case OTHER -> new SavedEntry.Special();
        };
        known.put(path, new Known(entry, stamp, version, settled));
        return entry;
    }

    private SavedEntry.Link linkAt(Path file) throws IOException {
        Path target = DirectFiles.PROVIDER.readSymbolicLink(file);
        return target.startsWith(root)
                ? new SavedEntry.Link(root.relativize(target), true)
                : new SavedEntry.Link(target, false);
    }

    /** Makes the folder equal to a snapshot, changing only what differs. */
    synchronized void restore(FolderSnapshot snapshot) throws IOException {
        known.keySet().removeIf(path -> snapshot.get(path) == null);
        restore(FolderSnapshot.ROOT, snapshot);
    }

    private void restore(Path path, FolderSnapshot snapshot) throws IOException {
        Path file = root.resolve(path);
        SavedEntry wanted = snapshot.get(path);
        try {
            FileStamp stamp = wanted == null ? null : FileStamp.of(file);
            if (wanted == null) {
                remove(file);
            } else if (wanted instanceof SavedEntry.Directory directory) {
                restoreDirectory(path, directory, stamp, snapshot);
            } else if (wanted instanceof SavedEntry.RegularFile regular) {
                restoreFile(path, regular, stamp);
            } else if (wanted instanceof SavedEntry.Link link) {
                restoreLink(file, link, stamp);
            } else if (wanted instanceof SavedEntry.Held held) {
                restoreHeld(file, held.file().link(), stamp);
            }
        } catch (NoSuchFileException
                | NotDirectoryException
                | FileAlreadyExistsException
                | DirectoryNotEmptyException ex) {
            // Another thread has changed the entry meanwhile.
        } catch (FileSystemException ex) {
            if (!PathStrings.WINDOWS
                    || !(wanted instanceof SavedEntry.RegularFile)
                    || DirectFiles.look(file, NOFOLLOW_LINKS) == null) {
                throw ex;
            }
            // Windows does not truncate a file that is still memory-mapped, so remove it and write a new one.
            remove(file);
            restore(path, snapshot);
        }
    }

    /**
     * Removes an entry and all below it. On Windows, each is first renamed out of the folder, because a deleted file
     * there keeps its name until every memory map of it has been garbage-collected.
     */
    private void remove(Path entry) throws IOException {
        if (!PathStrings.WINDOWS) {
            DirectFiles.deleteTree(entry);
            return;
        }
        for (Path child :
                DirectFiles.isDirectory(entry, NOFOLLOW_LINKS) ? DirectFiles.entries(entry) : List.<Path>of()) {
            remove(child);
        }
        Path aside = space.unused();
        DirectFiles.PROVIDER.move(entry, aside, StandardCopyOption.ATOMIC_MOVE);
        space.remove(aside);
    }

    /** Returns whether the stamp and the version prove that a path still holds the wanted entry. */
    private boolean holds(Path path, SavedEntry wanted, @Nullable FileStamp stamp) {
        Known last = known.get(path);
        return last != null && last.entry.equals(wanted) && last.stillHolds(stamp, folder.versionOf(path));
    }

    private void restoreDirectory(
            Path path, SavedEntry.Directory wanted, @Nullable FileStamp stamp, FolderSnapshot snapshot)
            throws IOException {
        Path directory = root.resolve(path);
        Set<Path> children = new HashSet<>(snapshot.childrenOf(path));
        if (stamp != null && stamp.kind() == FileStamp.Kind.DIRECTORY) {
            stamp.unlock(directory);
            children.addAll(childrenOf(path));
        } else {
            if (stamp != null) {
                DirectFiles.deleteTree(directory);
            }
            DirectFiles.PROVIDER.createDirectory(directory);
        }
        for (Path child : children) {
            restore(child, snapshot);
        }
        if (stamp == null && wanted.equals(SavedEntry.Directory.NEW)) {
            return;
        }
        FileStamp after = existing(directory);
        if (!holds(path, wanted, after)) {
            if (wanted.attributes().access().isEmpty()) {
                after.changeAccess(directory, space.accessOfANewFolder());
            }
            wanted.attributes().applyTo(directory, after);
            remember(path, wanted);
        }
    }

    private void restoreFile(Path path, SavedEntry.RegularFile wanted, @Nullable FileStamp stamp) throws IOException {
        if (holds(path, wanted, stamp)) {
            return;
        }
        Path file = root.resolve(path);
        // A file with a hard link could also be a real file, so it is replaced and not overwritten. So is a file that
        // needs the default mode of a new file.
        boolean inPlace = stamp != null
                && stamp.kind() == FileStamp.Kind.FILE
                && !(stamp.linked() || (PathStrings.WINDOWS && space.hasHardLinks()))
                && (PathStrings.WINDOWS || !wanted.attributes().access().isEmpty());
        if (stamp != null && inPlace) {
            if (!stamp.access().equals(wanted.attributes().access())) {
                stamp.unlock(file);
            }
            if (!wanted.content().isIn(file, stamp)) {
                stamp.unlock(file);
                wanted.content().writeTo(file);
            }
            wanted.attributes().applyTo(file, existing(file));
        } else {
            // Stage the file outside the folder, so that a watcher never finds it half written.
            Path staged = space.unused();
            wanted.content().writeTo(staged);
            wanted.attributes().applyTo(staged, existing(staged));
            if (stamp != null && stamp.kind() == FileStamp.Kind.DIRECTORY) {
                DirectFiles.deleteTree(file);
            }
            DirectFiles.replace(staged, file, space::unused);
        }
        folder.setVersion(path, wanted.version());
        remember(path, wanted);
    }

    private void restoreLink(Path file, SavedEntry.Link wanted, @Nullable FileStamp stamp) throws IOException {
        space.noteLink();
        if (stamp == null
                || stamp.kind() != FileStamp.Kind.LINK
                || !linkAt(file).equals(wanted)) {
            DirectFiles.deleteTree(file);
            DirectFiles.PROVIDER.createSymbolicLink(
                    file, wanted.fromRoot() ? root.resolve(wanted.target()) : wanted.target());
        }
    }

    private static void restoreHeld(Path file, Path link, @Nullable FileStamp stamp) throws IOException {
        if (stamp == null || stamp.kind() != FileStamp.Kind.FILE || !DirectFiles.PROVIDER.isSameFile(file, link)) {
            DirectFiles.deleteTree(file);
            DirectFiles.PROVIDER.createLink(file, link);
        }
    }

    private static FileStamp existing(Path file) throws IOException {
        FileStamp stamp = FileStamp.of(file);
        if (stamp == null) {
            throw new NoSuchFileException(file.toString());
        }
        return stamp;
    }

    private void remember(Path path, SavedEntry entry) throws IOException {
        FileStamp stamp = existing(root.resolve(path));
        known.put(path, new Known(entry, stamp, folder.versionOf(path), stamp.isSettled()));
    }

    /**
     * An entry with the stamp and version that it had when it was saved or restored. A stamp that was not settled then
     * could hide a change, so that file's content is compared once more.
     */
    private record Known(SavedEntry entry, FileStamp stamp, long version, boolean settled) {

        boolean stillHolds(@Nullable FileStamp now, long versionNow) {
            return settled && stamp.equals(now) && version == versionNow;
        }
    }
}
