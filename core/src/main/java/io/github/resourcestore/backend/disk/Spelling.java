package io.github.resourcestore.backend.disk;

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

/**
 * Finds the name under which an entry is really kept on Linux, where any mount or folder may ignore case or Unicode
 * form. Neither real paths nor file keys show that there, so the directory is read when another spelling answers too.
 */
final class Spelling {

    /** A directory with more names than this is not read again for each of them. */
    private static final int LARGE = 1000;

    private static final int MOST_REMEMBERED = 16;

    /** How many times as long as it took to read, a large directory's names are trusted. */
    private static final int TRUST = 10;

    private final Platform platform;
    private final Map<Path, Names> remembered = new ConcurrentHashMap<>();

    /** The identities of directories that were seen to answer to their own name alone. */
    private final Map<Path, Object> exact = new ConcurrentHashMap<>();

    Spelling(Platform platform) {
        this.platform = platform;
    }

    /**
     * Refuses a path that is about to be changed, if it leads to an entry with another name.
     *
     * @return the path as the directories spell it
     */
    Path require(DiskEntry entry) throws IOException {
        DiskEntry parent = entry.parent();
        if (parent == null || platform.reportsRealNames()) {
            return entry.file();
        }
        Path directory = require(parent);
        Path file = entry.name();
        String name = String.valueOf(file.getFileName());
        if (entry.attributes() == null && entry.link() == null) {
            Names known = remembered.get(parent.file());
            if (known != null) {
                known.byFolded.remove(fold(name));
            }
            return directory.resolve(name);
        }
        String kept = isKnownExact(entry) ? name : keptName(entry, name);
        if (!kept.equals(name) && !isRespelt(parent.file(), name, kept)) {
            throw new FileAlreadyExistsException(name, null, clash(name, kept));
        }
        return directory.resolve(kept);
    }

    private static boolean isPlainDirectory(DiskEntry entry) {
        BasicFileAttributes attributes = entry.attributes();
        return entry.link() == null && attributes != null && attributes.isDirectory() && attributes.fileKey() != null;
    }

    private boolean isKnownExact(DiskEntry entry) {
        return isPlainDirectory(entry)
                && Objects.requireNonNull(entry.attributes()).fileKey().equals(exact.get(entry.file()));
    }

    static String clash(String name, String kept) {
        return "this file system cannot tell '" + name + "' from the existing '" + kept + "'";
    }

    private String keptName(DiskEntry entry, String name) throws IOException {
        Path file = entry.name();
        if (!answersToAnotherSpelling(file, name)) {
            // The answer says nothing if the directory was gone at that moment.
            BasicFileAttributes after = isPlainDirectory(entry) ? Locator.attributesIfExists(file) : null;
            if (after != null && entry.hasVersionOf(after)) {
                if (exact.size() >= LARGE) {
                    exact.clear();
                }
                exact.put(file, Objects.requireNonNull(entry.attributes()).fileKey());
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
        for (Path sibling : Directories.entries(directory)) {
            String listed = String.valueOf(sibling.getFileName());
            byFolded.merge(fold(listed), listed, (first, second) -> first.equals(name) ? first : second);
        }
        if (byFolded.size() > LARGE) {
            if (remembered.size() >= MOST_REMEMBERED) {
                remembered.clear();
            }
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

    /** Some mounts fold only ASCII. */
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

    /** FAT and SMB drop them. */
    private static String withoutFinalDots(String name) {
        int end = name.length();
        while (end > 0 && (name.charAt(end - 1) == '.' || name.charAt(end - 1) == ' ')) {
            end--;
        }
        return name.substring(0, end);
    }

    static String fold(String name) {
        return Normalizer.normalize(withoutFinalDots(name), Normalizer.Form.NFC)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT);
    }

    /** Some mounts list every name in lower case or decomposed. There, the entry may well have been made by this name. */
    private static boolean isRespelt(Path directory, String name, String kept) {
        String composed = Normalizer.normalize(kept, Normalizer.Form.NFC);
        if (!kept.equals(kept.toLowerCase(Locale.ROOT)) && !composed.equals(name)) {
            return false;
        }
        try {
            Path trial = Files.createDirectory(StagingFile.newName(directory));
            try {
                Files.createFile(trial.resolve(name));
                return Directories.entries(trial).contains(trial.resolve(kept));
            } finally {
                PrivateCopy.delete(trial);
            }
        } catch (IOException ex) {
            return false;
        }
    }

    private record Names(Map<String, String> byFolded, long expiry) {}
}
