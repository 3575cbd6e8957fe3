package io.github.resourcestore.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.springframework.util.Assert;
import org.springframework.util.InvalidMimeTypeException;
import org.springframework.util.MimeType;
import org.springframework.util.MimeTypeUtils;

/**
 * The rules for metadata, which are those of the strictest back end. A file's metadata is one map: the four headers
 * under their HTTP names, and custom entries under keys in lower case.
 */
public final class MetadataRules {
    public static final String CONTENT_TYPE = "Content-Type";
    public static final String CACHE_CONTROL = "Cache-Control";
    public static final String CONTENT_DISPOSITION = "Content-Disposition";
    public static final String CONTENT_ENCODING = "Content-Encoding";
    public static final List<String> HEADERS =
            List.of(CONTENT_TYPE, CACHE_CONTROL, CONTENT_DISPOSITION, CONTENT_ENCODING);

    /**
     * The start of every error that says a storage keeps no metadata. The contract suite skips a test on these words.
     */
    public static final String UNSUPPORTED = "this storage does not keep metadata";

    /**
     * The key of an S3 metadata entry. With the value 1, it says that the media type was given explicitly, although the
     * extension suggests the same type.
     */
    public static final String GIVEN_TYPE_MARK = "resource-store.type";

    private static final int MOST_CUSTOM_BYTES = 2048;

    // These two limits keep a request within S3's 8 KB of headers, and the attribute within one block of ext4.
    private static final int MOST_CUSTOM_ENTRIES = 64;
    private static final int MOST_HEADER_BYTES = 1536;

    private static final Pattern KEY = Pattern.compile("[a-z][a-z0-9_]*");

    private MetadataRules() {}

    public static void checkCustom(String key, String value) {
        Objects.requireNonNull(key, "key must not be null");
        Assert.isTrue(
                KEY.matcher(key).matches(),
                () -> "The metadata key '" + key.replaceAll("[^ -~]", "?")
                        + "' must start with a letter from a to z, and hold only such letters, digits and '_'");
        checkCharacters("The value of the metadata key '" + key + "'", value);
    }

    public static void checkHeader(String name, String value) {
        checkCharacters(name, value);
        Assert.isTrue(
                !value.isEmpty() && value.equals(value.strip()),
                () -> name + " must not be empty, or start or end with a space");
        Assert.isTrue(
                value.chars().allMatch(c -> c <= '~'),
                () -> name + " must be ASCII"
                        + (name.equals(CONTENT_DISPOSITION)
                                ? ". Spring's ContentDisposition encodes a file name"
                                : ""));
        if (name.equals(CONTENT_TYPE)) {
            checkType(value);
        }
        Assert.isTrue(
                !name.equals(CONTENT_ENCODING) || !value.contains("aws-chunked"),
                () -> name + " must not hold aws-chunked, which S3 removes");
    }

    private static void checkType(String value) {
        String advice = CONTENT_TYPE + " must look like text/plain";
        try {
            MimeType type = MimeTypeUtils.parseMimeType(value);
            Assert.isTrue(type.isConcrete(), () -> advice + ", but is '" + value + "'");
            // Spring's MediaType would refuse most values of q when the file is sent.
            Assert.isNull(
                    type.getParameter("q"), CONTENT_TYPE + " must not have the parameter q, which belongs in Accept");
        } catch (InvalidMimeTypeException ex) {
            throw new IllegalArgumentException(advice + ". " + ex.getMessage(), ex);
        }
    }

    private static void checkCharacters(String subject, String value) {
        Objects.requireNonNull(value, () -> subject + " must not be null");
        value.codePoints().forEach(c -> {
            boolean control = Character.isISOControl(c);
            if (control || Character.getType(c) == Character.SURROGATE) {
                throw new IllegalArgumentException("%s holds the %s U+%04X"
                        .formatted(subject, control ? "control character" : "lone surrogate", c));
            }
        });
    }

    /** Checks the complete metadata of one file against the size limits. */
    public static void checkSize(Map<String, String> metadata) {
        long headerBytes = 0;
        long customBytes = metadata.containsKey(CONTENT_TYPE) ? GIVEN_TYPE_MARK.length() + 1 : 0;
        int customEntries = 0;
        for (Map.Entry<String, String> entry : metadata.entrySet()) {
            if (HEADERS.contains(entry.getKey())) {
                headerBytes += entry.getValue().length();
            } else {
                customBytes += entry.getKey().length()
                        + HeaderText.encode(entry.getValue()).length();
                customEntries++;
            }
        }
        requireAtMost(MOST_HEADER_BYTES, headerBytes, "bytes in its type, cache control, disposition and encoding");
        requireAtMost(MOST_CUSTOM_ENTRIES, customEntries, "custom metadata entries");
        requireAtMost(MOST_CUSTOM_BYTES, customBytes, "bytes of custom metadata, counted as they are encoded for S3");
    }

    private static void requireAtMost(int limit, long actual, String what) {
        Assert.isTrue(
                actual <= limit,
                () -> "A file can have at most " + limit + " " + what + ", but this one would have " + actual);
    }
}
