package io.github.resourcestore.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * The extended attribute that holds a file's metadata. Its name and form are a stored format: see
 * docs/reference/formats.md.
 */
public final class MetadataAttribute {
    public static final String NAME = "resource-store.metadata";
    private static final String FORMAT = "1\n";

    private MetadataAttribute() {}

    /** Serializes metadata. Returns null if it is empty, since a file without metadata has no attribute. */
    public static byte @Nullable [] format(Map<String, String> metadata) {
        StringBuilder text = new StringBuilder(FORMAT);
        new TreeMap<>(metadata)
                .forEach((key, value) ->
                        text.append(key).append('=').append(value).append('\n'));
        return metadata.isEmpty() ? null : text.toString().getBytes(UTF_8);
    }

    /**
     * Parses the result of {@link #format}; null gives an empty map.
     *
     * @throws IOException if the attribute holds something that no write could have stored
     */
    public static Map<String, String> parse(byte @Nullable [] attribute) throws IOException {
        if (attribute == null) {
            return Map.of();
        }
        try {
            String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(attribute)).toString();
            Assert.isTrue(text.startsWith(FORMAT), "It is not in format 1");
            Assert.isTrue(text.endsWith("\n"), "It is cut short");
            Map<String, String> metadata = new HashMap<>();
            for (String line : StringUtils.tokenizeToStringArray(text.substring(FORMAT.length()), "\n", false, true)) {
                String[] entry = line.split("=", 2);
                Assert.isTrue(
                        entry.length == 2 && metadata.put(entry[0], entry[1]) == null,
                        "A line has no value, or repeats a key");
                if (MetadataRules.HEADERS.contains(entry[0])) {
                    // The JVM that wrote it may have known a charset that this one lacks.
                    MetadataRules.checkHeader(entry[0], entry[1].replaceAll("(?i); *charset=[\\w.:+-]+", ""));
                } else {
                    MetadataRules.checkCustom(entry[0], entry[1]);
                }
            }
            return Map.copyOf(metadata);
        } catch (CharacterCodingException | IllegalArgumentException ex) {
            throw new IOException(
                    "the extended attribute user." + NAME + " is damaged. "
                            + (ex instanceof CharacterCodingException ? "It is not UTF-8" : ex.getMessage())
                            + ". The content can still be read; write the file anew, or remove the attribute",
                    ex);
        }
    }

    /** Returns the raw attribute, or null if the file has none or its file system has no extended attributes. */
    public static byte @Nullable [] read(Path file) throws IOException {
        UserDefinedFileAttributeView view = viewOf(file);
        // Retry, because each call on the view opens the file again, and the file may be replaced between two calls.
        for (int attempt = 1; view != null && isListed(view); attempt++) {
            try {
                ByteBuffer bytes = ByteBuffer.allocate(view.size(NAME));
                view.read(NAME, bytes);
                return Arrays.copyOf(bytes.array(), bytes.position());
            } catch (FileSystemException ex) {
                if (attempt == 100) {
                    throw ex;
                }
            }
        }
        return null;
    }

    private static boolean isListed(UserDefinedFileAttributeView view) throws IOException {
        try {
            return view.list().contains(NAME);
        } catch (FileSystemException ex) {
            if (isUnsupported(ex)) {
                return false;
            }
            throw ex;
        }
    }

    /** Sets the attribute, or removes it if {@code attribute} is null. */
    public static void write(Path file, byte @Nullable [] attribute) throws IOException {
        UserDefinedFileAttributeView view = viewOf(file);
        if (attribute == null) {
            if (view != null && isListed(view)) {
                view.delete(NAME);
            }
            return;
        }

        try {
            if (!set(file, NAME, attribute)) {
                throw unsupported(null);
            }
        } catch (FileSystemException ex) {
            throw isUnsupported(ex) ? unsupported(ex) : ex;
        }
    }

    /** Sets any extended attribute, and returns whether the volume has kept it. */
    public static boolean set(Path file, String name, byte[] value) throws IOException {
        UserDefinedFileAttributeView view = viewOf(file);
        if (view == null) {
            return false;
        }
        view.write(name, ByteBuffer.wrap(value));
        // On Windows it is written as "file:name", which a volume without streams may take for the name of another
        // file.
        if (file.getFileSystem().getSeparator().equals("\\") && !view.list().contains(name)) {
            view.delete(name);
            return false;
        }
        return true;
    }

    private static @Nullable UserDefinedFileAttributeView viewOf(Path file) {
        return file.getFileSystem()
                .provider()
                .getFileAttributeView(file, UserDefinedFileAttributeView.class, NOFOLLOW_LINKS);
    }

    /**
     * Whether a failure means that the volume has no extended attributes. The system's message depends on its language,
     * so the volume is asked if the message is not recognised.
     */
    private static boolean isUnsupported(FileSystemException ex) throws IOException {
        if (ex.getClass() != FileSystemException.class) {
            return false;
        }
        return String.valueOf(ex.getReason()).matches("(?is).*not (supported|implemented).*")
                || (ex.getFile() != null
                        && !Files.getFileStore(Path.of(ex.getFile()))
                                .supportsFileAttributeView(UserDefinedFileAttributeView.class));
    }

    private static IOException unsupported(@Nullable IOException cause) {
        return new IOException(
                MetadataRules.UNSUPPORTED
                        + ": its file system has no extended attributes. Write without metadata, or use another volume",
                cause);
    }
}
