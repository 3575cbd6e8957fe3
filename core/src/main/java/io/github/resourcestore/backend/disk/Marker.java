package io.github.resourcestore.backend.disk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The file that is there while an append is half done, so that readers need the lock only then. It lists the claims, one
 * to a line. Only {@link #exists} may be called without the lock.
 */
final class Marker {
    private static final Pattern INODE = Pattern.compile("ino=(\\d+)");

    private final Path root;
    private final Path file;
    private final Platform platform;

    Marker(Path root, Platform platform) {
        this.root = root;
        this.file = root.resolve(StorePath.RESERVED_PREFIX + "appending");
        this.platform = platform;
    }

    boolean exists() {
        return Files.exists(file);
    }

    /** False if it is there already, for a claim or from a crash. */
    boolean create() throws IOException {
        try {
            Files.createFile(file);
            return true;
        } catch (FileAlreadyExistsException ex) {
            return false;
        }
    }

    List<Line> read() throws IOException {
        try {
            return !exists() || Files.size(file) == 0
                    ? List.of()
                    : Files.readAllLines(file, ISO_8859_1).stream()
                            .filter(line -> line.matches("\\S+ \\d{1,10}( \\S+)+"))
                            .map(line -> List.of(line.split(" ", -1)))
                            .map(words -> new Line(
                                    words.get(0), Long.parseLong(words.get(1)), words.subList(2, words.size())))
                            .toList();
        } catch (NoSuchFileException ex) {
            return List.of();
        }
    }

    /** Replaces the list. False where it cannot be, as on a full disk, or in a sticky folder if it is another user's. */
    boolean write(List<Line> lines) {
        try {
            if (lines.isEmpty()) {
                Files.deleteIfExists(file);
                return true;
            }
            StagingFile next = StagingFile.plain(root);
            try {
                byte[] text = lines.stream()
                        .map(line -> line.tag + " " + line.position + " " + String.join(" ", line.keys) + "\n")
                        .collect(Collectors.joining())
                        .getBytes(ISO_8859_1);
                next.write(text, 0, text.length);
                if (platform.hasUnixAttributes()) {
                    Access.of(next.path()).withMode(0644).grantTo(next.path());
                }
                next.finishWriting();
                return next.publish(file, true, platform);
            } finally {
                next.discard();
            }
        } catch (IOException ex) {
            return false;
        }
    }

    /** The inode finds a hard link, and the path serves where machines number inodes differently. A clash only means a wait. */
    List<String> keysOf(Path target, BasicFileAttributes attributes) {
        String path = "p"
                + Spelling.fold(root.relativize(target).toString().replace('\\', '/'))
                        .hashCode();
        Matcher inode = INODE.matcher(String.valueOf(attributes.fileKey()));
        return inode.find() ? List.of(path, "i" + inode.group(1)) : List.of(path);
    }

    /** One claim: its holder, the byte of the lock file that the holder has locked, and its files. */
    record Line(String tag, long position, List<String> keys) {}
}
