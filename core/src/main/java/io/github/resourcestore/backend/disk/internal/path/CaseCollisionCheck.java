package io.github.resourcestore.backend.disk.internal.path;

import io.github.resourcestore.backend.disk.internal.fs.BoundedCache;
import io.github.resourcestore.backend.disk.internal.fs.DirectoryEntries;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.backend.disk.internal.staging.StagingFolder;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the name that an entry really has on disk on Linux, where any volume or folder may ignore case or Unicode form.
 * Neither real paths nor file keys reveal that name there. So if another spelling of the name exists too, the directory
 * is listed.
 */
public final class CaseCollisionCheck {

    /** The listing of a directory with more names than this is cached. */
    private static final int LARGE = 1000;

    /** A cached listing stays valid for this many times as long as it took to read. */
    private static final int TRUST = 10;

    private final FileSystemTraits traits;
    private final BoundedCache<Path, Names> remembered = new BoundedCache<>(16);

    /** The file keys of directories that were seen to exist under no other spelling than their own. */
    private final BoundedCache<Path, Object> exact = new BoundedCache<>(1000);

    public CaseCollisionCheck(FileSystemTraits traits) {
        this.traits = traits;
    }

    /**
     * Checks the spelling of each name on the way to an entry, and returns the path as it is spelt on disk.
     *
     * @throws FileAlreadyExistsException if a name collides with an existing one that is spelt differently
     */
    public Path require(DiskEntry entry) throws IOException {
        DiskEntry parent = entry.parent();
        if (parent == null || !traits.linux()) {
            return entry.file();
        }
        Path directory = require(parent);
        Path file = entry.name();
        String name = DirectoryEntries.nameOf(file);
        if (entry.attributes() == null && entry.link() == null) {
            Names known = remembered.get(parent.file());
            if (known != null) {
                known.byFolded.remove(fold(name));
            }
            return directory.resolve(name);
        }
        Object key = directoryKey(entry);
        String kept = key != null && key.equals(exact.get(entry.file())) ? name : keptName(entry, name, key);
        if (!kept.equals(name) && !isRespelt(parent.file(), name, kept)) {
            throw new FileAlreadyExistsException(name, null, clash(name, kept));
        }
        return directory.resolve(kept);
    }

    /** Returns the entry's file key if it is a directory and not a link, and otherwise null. */
    private static @Nullable Object directoryKey(DiskEntry entry) {
        BasicFileAttributes attributes = entry.attributes();
        return entry.link() == null && attributes != null && attributes.isDirectory() ? attributes.fileKey() : null;
    }

    static String clash(String name, String kept) {
        return "this file system cannot tell '" + name + "' from the existing '" + kept + "'";
    }

    private String keptName(DiskEntry entry, String name, @Nullable Object key) throws IOException {
        Path file = entry.name();
        if (!answersToAnotherSpelling(file, name)) {
            // Cache the result only if the directory is unchanged: the probe proves nothing if it was gone just then.
            BasicFileAttributes after = key != null ? DirectoryEntries.attributesIfExists(file) : null;
            if (key != null && after != null && entry.hasVersionOf(after)) {
                exact.put(file, key);
            }
            return name;
        }
        Path directory = Objects.requireNonNull(file.getParent());
        String folded = fold(name);
        Names known = remembered.get(directory);
        if (known != null && known.expiry - System.nanoTime() > 0 && name.equals(known.byFolded.get(folded))) {
            return name;
        }
        long start = System.nanoTime();
        Map<String, String> byFolded = new ConcurrentHashMap<>();
        for (Path sibling : DirectoryEntries.list(directory)) {
            String listed = DirectoryEntries.nameOf(sibling);
            byFolded.merge(fold(listed), listed, (first, second) -> first.equals(name) ? first : second);
        }
        if (byFolded.size() > LARGE) {

            long end = System.nanoTime();
            remembered.put(directory, new Names(byFolded, end + TRUST * (end - start)));
        }
        return byFolded.getOrDefault(folded, name);
    }

    private static boolean answersToAnotherSpelling(Path file, String name) {
        if (answers(file, name, swapCase(name, 0x7F)) || answers(file, name, withoutFinalDots(name))) {
            return true;
        }
        return name.chars().anyMatch(c -> c > 0x7F)
                && (answers(file, name, swapCase(name, Character.MAX_VALUE))
                        || answers(file, name, Normalizer.normalize(name, Normalizer.Form.NFC))
                        || answers(file, name, Normalizer.normalize(name, Normalizer.Form.NFD)));
    }

    private static boolean answers(Path file, String name, String other) {
        return !other.isEmpty() && !other.equals(name) && Files.exists(file.resolveSibling(other));
    }

    /** Swaps the case of the characters up to {@code highest}. The limit is for volumes that fold only ASCII. */
    private static String swapCase(String name, int highest) {
        char[] letters = name.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            char c = letters[i];
            if (c <= highest) {
                letters[i] = Character.isUpperCase(c) ? Character.toLowerCase(c) : Character.toUpperCase(c);
            }
        }
        return new String(letters);
    }

    /** Strips trailing dots and spaces, as FAT and SMB do. */
    private static String withoutFinalDots(String name) {
        return name.endsWith(".") || name.endsWith(" ") ? name.replaceFirst("[. ]+$", "") : name;
    }

    public static String fold(String name) {
        String composed = Normalizer.normalize(withoutFinalDots(name), Normalizer.Form.NFC);
        return composed.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    /**
     * Whether the volume itself turns {@code name} into {@code kept}, which a trial file shows. Some volumes list every
     * name in lower case or decomposed, so the entry may well have been created as {@code name}.
     */
    private static boolean isRespelt(Path directory, String name, String kept) {
        String composed = Normalizer.normalize(kept, Normalizer.Form.NFC);
        if (!kept.equals(kept.toLowerCase(Locale.ROOT)) && !composed.equals(name)) {
            return false;
        }
        try (StagingFolder trial = new StagingFolder(directory)) {
            Files.createFile(trial.path.resolve(name));
            return DirectoryEntries.list(trial.path).contains(trial.path.resolve(kept));
        } catch (IOException ex) {
            return false;
        }
    }

    private record Names(Map<String, String> byFolded, long expiry) {}
}
