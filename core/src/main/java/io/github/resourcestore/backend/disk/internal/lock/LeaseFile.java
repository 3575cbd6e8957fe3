package io.github.resourcestore.backend.disk.internal.lock;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.path.CaseCollisionCheck;
import io.github.resourcestore.backend.disk.internal.path.DiskEntry;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.backend.disk.internal.staging.StagingFile;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The marker file that exists while an append or a lease is in progress, so that readers need the root lock only then.
 * It lists the leases, one to a line. Only {@link #exists} may be called without the root lock.
 */
final class LeaseFile {
    private static final Pattern INODE = Pattern.compile("ino=(\\d+)");

    private final Path root;
    private final Path file;
    private final FileSystemTraits traits;

    LeaseFile(Path root, FileSystemTraits traits) {
        this.root = root;
        this.file = root.resolve(StorePath.RESERVED_PREFIX + "appending");
        this.traits = traits;
    }

    boolean exists() {
        return Files.exists(file);
    }

    /** Creates the file, unless it already exists because of a lease or a crash. */
    Path create() throws IOException {
        try {
            return Files.createFile(file);
        } catch (FileAlreadyExistsException ex) {
            return file;
        }
    }

    List<Lease> read() throws IOException {
        try {
            return !exists() || Files.size(file) == 0
                    ? List.of()
                    : Files.readAllLines(file, ISO_8859_1).stream()
                            .filter(line -> line.matches("\\S+ \\d{1,10}( \\S+)+"))
                            .map(line -> List.of(line.split(" ", -1)))
                            .map(words -> new Lease(
                                    words.get(0), Long.parseLong(words.get(1)), words.subList(2, words.size())))
                            .toList();
        } catch (NoSuchFileException ex) {
            return List.of();
        }
    }

    /**
     * Replaces the list of leases, or deletes the file if the list is empty.
     *
     * @return false if that fails, as on a full disk, or for another user's file in a sticky folder
     */
    boolean write(List<Lease> leases) {
        try {
            if (leases.isEmpty()) {
                Files.deleteIfExists(file);
                return true;
            }
            try (StagingFile next = StagingFile.plain(root)) {
                byte[] text = leases.stream()
                        .map(lease -> lease.tag + " " + lease.position + " " + String.join(" ", lease.keys) + "\n")
                        .collect(Collectors.joining())
                        .getBytes(ISO_8859_1);
                next.write(text, 0, text.length);
                if (traits.hasModes()) {
                    PosixPermissions.of(next.path()).withMode(0644).grantTo(next.path());
                }
                return next.publish(file, true);
            }
        } catch (IOException ex) {
            return false;
        }
    }

    /**
     * Returns the keys that identify files in a lease: a hash of the path, and the inode. The inode catches hard links,
     * and the path works where machines number inodes differently. A collision only causes a needless wait.
     */
    List<String> keysOf(List<DiskEntry> entries) {
        List<String> keys = new ArrayList<>();
        for (DiskEntry entry : entries) {
            String path = root.relativize(entry.file()).toString().replace('\\', '/');
            keys.add("p" + CaseCollisionCheck.fold(path).hashCode());
            BasicFileAttributes attributes = entry.attributes();
            Matcher inode = INODE.matcher(attributes == null ? "" : String.valueOf(attributes.fileKey()));
            if (inode.find()) {
                keys.add("i" + inode.group(1));
            }
        }
        return keys;
    }

    /**
     * One line of the file.
     *
     * @param tag the holder's {@code ProcessTag}
     * @param position the byte of the lock file that the holder keeps locked, to show that it is alive
     * @param keys the keys of the leased files
     */
    record Lease(String tag, long position, List<String> keys) {}
}
