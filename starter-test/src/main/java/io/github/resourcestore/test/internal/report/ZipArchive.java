package io.github.resourcestore.test.internal.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.LocalFolder;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.Collections;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Unpacks a stored ZIP file by its central directory, as the programs that people open it with do. */
public final class ZipArchive {
    private static final long MOST_BYTES = 256L << 20;
    private static final int MOST_ENTRIES = 100_000;
    private static final String ENTRY = "PK\3\4";
    private static final String DIRECTORY = "PK\1\2";
    private static final String END = "PK\5\6";
    private static final int END_LENGTH = 22;

    private final StoredFile file;
    private final ResourceStore entries;
    /** How many more unpacked bytes are allowed. */
    private long room = MOST_BYTES;

    private ZipArchive(StoredFile file, ResourceStore entries) {
        this.file = file;
        this.entries = entries;
    }

    /** Puts each file of the archive into a store. */
    public static void unpack(StoredFile file, ResourceStore entries) {
        new ZipArchive(file, entries).unpack();
    }

    private void unpack() {
        byte[] bytes = file.bytes();
        requireFinished(bytes);
        try (LocalFolder folder = new LocalFolder();
                ZipFile zip = open(Files.write(folder.portableFileFor("archive.zip"), bytes)
                        .toFile())) {
            if (zip.size() > MOST_ENTRIES) {
                throw failure(
                        "it has " + Visible.count(zip.size(), "entry name") + ", and asZip() takes at most 100,000");
            }
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName();
                if (!entry.isDirectory()) {
                    add(name, contentOf(zip, entry));
                } else if (!name.equals("./")) {
                    pathOf(name, name.substring(0, name.length() - 1));
                }
            }
        } catch (ZipException | EOFException ex) {
            throw failure("it is damaged: " + ex.getMessage());
        } catch (IOException ex) {
            throw new UncheckedIOException("Could not unpack " + file, ex);
        }
    }

    /**
     * Fails unless the bytes are a finished archive. The JDK's own check is not enough: if an unfinished archive
     * contains another archive, it takes the inner one's end record for the outer one's.
     */
    private void requireFinished(byte[] bytes) {
        int tailStart = Math.max(0, bytes.length - END_LENGTH - 0xFFFF);
        int end = new String(bytes, tailStart, bytes.length - tailStart, ISO_8859_1)
                .lastIndexOf(END, bytes.length - tailStart - END_LENGTH);
        boolean begun = hasAt(bytes, 0, ENTRY);
        if (end < 0 && !begun) {
            throw failure(
                    bytes.length == 0
                            ? "it is empty. Was its ZipOutputStream closed?"
                            : "it is no ZIP file. It starts with "
                                    + Visible.path(new String(bytes, 0, Math.min(20, bytes.length), ISO_8859_1)));
        }
        int directory = end < 0
                ? 0
                : ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(tailStart + end + 16);
        // An offset of -1 means ZIP64, which keeps the central directory's offset elsewhere.
        if (begun && directory != -1 && !hasAt(bytes, directory, DIRECTORY)) {
            throw failure(
                    "it was never finished: its central directory is missing. Close or finish() its ZipOutputStream before the bytes are stored");
        }
    }

    private static boolean hasAt(byte[] bytes, int offset, String signature) {
        return offset >= 0 && offset <= bytes.length - 4 && new String(bytes, offset, 4, ISO_8859_1).equals(signature);
    }

    /** Opens an archive. Names that are not marked as UTF-8 are tried as UTF-8, and then in ZIP's own code page. */
    private static ZipFile open(File archive) throws IOException {
        try {
            return new ZipFile(archive, UTF_8);
        } catch (ZipException ex) {
            return new ZipFile(archive, Charset.forName("IBM437"));
        }
    }

    /** Reads an entry and verifies its checksum. It limits the bytes read, since the stated size may be false. */
    private byte[] contentOf(ZipFile zip, ZipEntry entry) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
            byte[] content = entry.getSize() > room ? null : in.readNBytes((int) room + 1);
            if (content == null || content.length > room) {
                throw failure("it unpacks to more than 256 MB, which is the most that asZip() takes");
            }
            if (in.getChecksum().getValue() != entry.getCrc()) {
                throw failure("its entry " + Visible.path(entry.getName()) + " is damaged: the checksum differs");
            }
            room -= content.length;
            return content;
        }
    }

    private void add(String name, byte[] content) {
        try {
            entries.writeBytes(pathOf(name, name), content, WriteOption.CREATE_NEW);
        } catch (ResourceConflictException ex) {
            throw failure("its entry " + Visible.path(name) + " has the name of another file or of a folder");
        }
    }

    /**
     * Returns an entry's name as a store path. It fails for a name that is not normalised, because normalising it would
     * hide a mistake that other programs trip over.
     */
    private String pathOf(String entry, String name) {
        String path = name.replaceFirst("^\\./", "");
        try {
            if (path.isEmpty() || !StorePath.of(path).toString().equals(path)) {
                throw failure(
                        "its entry " + Visible.path(entry) + " is not a relative path with single forward slashes");
            }
            return path;
        } catch (InvalidPathException ex) {
            throw failure("its entry " + Visible.path(entry) + " has no usable name: " + ex.getReason());
        }
    }

    private AssertionError failure(String finding) {
        return new AssertionError("Expected " + file + " to be a ZIP archive, but " + finding
                + (finding.endsWith("?") ? "" : ".") + file.timeline());
    }
}
