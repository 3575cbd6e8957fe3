package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves a file, by a rename where it can. Other programs take no lock, and one may drop a new file under the source's
 * name at any moment, so that name is never simply deleted.
 */
final class DiskMove {

    private final Folder folder;
    private final DiskRemoval removal;
    private final StorePath from;
    private final StorePath to;
    private final WriteMode mode;

    DiskMove(Folder folder, StorePath from, StorePath to, WriteMode mode) {
        this.folder = folder;
        this.removal = new DiskRemoval(folder);
        this.from = from;
        this.to = to;
        this.mode = mode;
    }

    void run() throws IOException {
        // Checked first because the lock needs the root to exist.
        folder.locator().existingFile(from);
        Optional<List<Path>> changed = folder.lock().holding(() -> move(false));
        if (changed.isEmpty()) {
            changed = Optional.of(folder.claims()
                    .claiming(
                            () -> List.of(
                                    folder.locator().locate(from),
                                    folder.locator().locate(to)),
                            () -> {
                                Optional<List<Path>> done = folder.lock().holding(() -> move(true));
                                return done.isPresent() ? done.get() : copyAndDelete();
                            }));
        }
        for (Path directory : changed.get()) {
            folder.directories().sync(directory);
        }
    }

    /** Returns the directories to sync, or nothing if a long copy is due that should be made under a claim. */
    private Optional<List<Path>> move(boolean claimTried) throws IOException {
        DiskEntry source = folder.locator().existingFile(from);
        folder.claims().requireUnclaimed(source);
        Path sourceSpelt = folder.spelling().require(source);
        DiskEntry target = folder.checkCommittable(to, mode);
        if (isOneEntry(source, target)
                || (target.isFile() && sourceSpelt.equals(folder.spelling().require(target)))) {
            if (!mode.metadata().isEmpty()) {
                throw new IOException("both paths lead to one file. To set its metadata, copy it onto its own path");
            }
            return Optional.of(List.of());
        }
        folder.directories()
                .beforeChanging(Objects.requireNonNull(source.parent()).file());
        // A rename cannot change the metadata in the same step.
        boolean renames = source.link() == null && mode.metadata().isEmpty() && !(mode.appends() && target.isFile());
        if (renames && narrow(source, target)) {
            try {
                rename(source, target);
                return Optional.of(Stream.of(target.directory(), removal.pruneAbove(source))
                        .distinct()
                        .toList());
            } catch (AtomicMoveNotSupportedException ex) {
                // The target is on another mount.
            } catch (FileAlreadyExistsException ex) {
                // Another program has just taken the name. The copy finds out what that means for this mode.
            }
        }
        folder.lock().requireExclusion("a move that has to copy");
        boolean aside = claimTried ? folder.claims().hasClaimed(source) : source.size() > Claims.LARGE;
        return aside ? Optional.empty() : Optional.of(copyAndDelete());
    }

    /** A symbolic link or a bind mount can make two paths one, which a copy and a delete would destroy. */
    private boolean isOneEntry(DiskEntry source, DiskEntry target) throws IOException {
        if (source.file().equals(target.file())) {
            return true;
        }
        if (!isOneFile(source, target) || !folder.platform().hasUnixAttributes()) {
            return false;
        }
        return Files.getAttribute(source.file(), "unix:nlink").equals(1)
                || (Objects.equals(source.file().getFileName(), target.file().getFileName())
                        && Files.isSameFile(source.directory(), target.directory()));
    }

    private static boolean isOneFile(DiskEntry source, DiskEntry target) throws IOException {
        BasicFileAttributes other = target.isFile() ? target.attributes() : null;
        return other != null
                && source.hasVersionOf(other)
                && (other.fileKey() != null || Files.isSameFile(source.file(), target.file()));
    }

    private void rename(DiskEntry source, DiskEntry target) throws IOException {
        boolean hardLinked = isOneFile(source, target);
        folder.directories().beforeChanging(target.existingDirectory());
        folder.makeRoom(to, target);
        if (!Folder.mayReplace(target, mode) && folder.platform().link(source.file(), target.file())) {
            finishLinking(source, target);
            return;
        }
        folder.platform().rename(source.file(), target.file());
        if (hardLinked) {
            // Renaming one hard link onto another of the same file leaves both.
            removeIf(source.file(), source::hasVersionOf);
        }
    }

    private @Nullable Access accessOf(DiskEntry entry) throws IOException {
        try {
            return folder.platform().hasUnixAttributes() ? Access.of(entry.file(), NOFOLLOW_LINKS) : null;
        } catch (NoSuchFileException ex) {
            return null;
        }
    }

    /**
     * A private file stays private when a draft is moved onto it.
     *
     * @return false if the draft has more readers and is not this process's to change, so that it has to be copied
     */
    private boolean narrow(DiskEntry source, DiskEntry target) throws IOException {
        Access limit = target.isFile() ? accessOf(target) : null;
        Access draft = limit == null || limit.isWorldReadable() ? null : accessOf(source);
        if (limit == null || draft == null) {
            return true;
        }
        Access granted = draft.within(limit).grantTo(source.file());
        return granted.within(limit).equals(granted);
    }

    private void finishLinking(DiskEntry source, DiskEntry target) throws IOException {
        BasicFileAttributes linked = Locator.attributesIfExists(target.file());
        Object key = linked == null ? null : linked.fileKey();
        try {
            folder.directories().sync(target.directory());
            removeIf(
                    source.file(), found -> source.hasVersionOf(found) || (key != null && key.equals(found.fileKey())));
        } catch (IOException ex) {
            BasicFileAttributes kept = Locator.attributesIfExists(source.file());
            if (kept != null && source.hasVersionOf(kept)) {
                removeIf(target.file(), source::hasVersionOf);
            }
            throw ex;
        }
    }

    /** All under the lock or a claim, so that no store's write to the source is deleted uncopied. */
    private List<Path> copyAndDelete() throws IOException {
        try (Origin origin = Origin.open(folder, from, true)) {
            DiskEntry source = origin.source().entry();
            Path directory = Objects.requireNonNull(source.name().getParent());
            if (!Files.isWritable(directory)) {
                throw new AccessDeniedException(directory.toString());
            }
            try (DiskWrite write = DiskWrite.copying(folder, origin, to, mode)) {
                if (origin.source().wasWrittenInPlace()) {
                    throw new IOException("another program is still writing the source; nothing was moved");
                }
                write.commit();
            }
            try {
                return folder.lock().holdingUninterruptibly(() -> {
                    removeCopied(origin.source());
                    return List.of(removal.pruneAbove(source));
                });
            } catch (IOException ex) {
                throw new IOException("the target was written, and the source kept: " + ex.getMessage(), ex);
            }
        }
    }

    private void removeCopied(DiskSource copied) throws IOException {
        DiskEntry source = copied.entry();
        if (source.link() != null) {
            removeIf(source.name(), BasicFileAttributes::isSymbolicLink);
        } else if (!removeIf(source.file(), source::hasVersionOf) && copied.wasWrittenInPlace()) {
            throw new IOException("another program wrote to the source during the move");
        }
    }

    /** Deletes a name if it still has the expected file. The check that counts is made under a name of our own. */
    private boolean removeIf(Path file, Predicate<BasicFileAttributes> expected) throws IOException {
        BasicFileAttributes found = Locator.attributesIfExists(file);
        if (found == null || !expected.test(found)) {
            return false;
        }
        Path aside = file.resolveSibling(StorePath.RESERVED_PREFIX + "moved-" + ProcessTag.unique());
        try {
            folder.platform().rename(file, aside);
        } catch (NoSuchFileException ex) {
            return false;
        }
        if (expected.test(Locator.attributes(aside))) {
            Files.delete(aside);
            return true;
        }
        putBack(aside, file);
        return false;
    }

    private void putBack(Path aside, Path file) throws IOException {
        try {
            if (folder.platform().link(aside, file)) {
                Files.delete(aside);
            } else {
                Files.move(aside, file);
            }
        } catch (FileAlreadyExistsException ex) {
            Path kept = Files.move(aside, file.resolveSibling("kept-" + UUID.randomUUID()));
            throw new IOException(
                    "another program put two more files under the source's name during the move. The first is now "
                            + kept,
                    ex);
        }
    }
}
