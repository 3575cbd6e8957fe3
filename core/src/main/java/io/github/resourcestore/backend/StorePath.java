package io.github.resourcestore.backend;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.internal.HeaderText;
import java.nio.file.InvalidPathException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** A path that has passed the path rules: relative, {@code /}-separated, and unable to leave the root. */
public final class StorePath {

    /** The store's root. */
    public static final StorePath ROOT = new StorePath("", 0);

    /** Names that start with this, in any case, are refused, so that back ends can use them for staging and locks. */
    public static final String RESERVED_PREFIX = ".resource-store-";

    /** Orders paths by their UTF-8 bytes. In a listing, a directory sorts as its path plus {@code /}. */
    public static final Comparator<String> LISTING_ORDER = StorePath::compareCodePoints;

    private static final int MAX_PATH_BYTES = 1024;
    private static final int MAX_NAME_BYTES = 255;

    private final String value;
    private final int scopeLength;

    private StorePath(String value, int scopeLength) {
        this.value = value;
        this.scopeLength = scopeLength;
    }

    /**
     * Normalizes and checks a path.
     *
     * @throws InvalidPathException if the path rules refuse it
     */
    public static StorePath of(String path) {
        return ROOT.resolve(path);
    }

    /**
     * Normalizes and checks a path, and resolves it below this one.
     *
     * @throws InvalidPathException if the path rules refuse it
     */
    public StorePath resolve(String path) {
        Objects.requireNonNull(path, "path must not be null");
        if (value.isEmpty() && isPlain(path)) {
            return new StorePath(path, 0);
        }
        StringJoiner tidy = new StringJoiner("/");
        if (!value.isEmpty()) {
            tidy.add(value);
        }
        for (String name : StringUtils.tokenizeToStringArray(path, "/\\", false, true)) {
            if (!name.equals(".")) {
                tidy.add(checkName(name, path));
            }
        }
        return checked(tidy.toString(), path);
    }

    /**
     * Returns the child with exactly this name, without normalizing it. Use it for a name that a back end found in its
     * storage.
     *
     * @throws InvalidPathException if no path could address that entry
     */
    public StorePath child(String name) {
        if (name.isEmpty() || name.equals(".") || name.indexOf('/') >= 0 || name.indexOf('\\') >= 0) {
            throw new InvalidPathException(name, "a name cannot be empty or \".\", or hold a slash or a backslash");
        }
        checkName(name, name);
        return checked(value.isEmpty() ? name : value + "/" + name, name);
    }

    /** This directory as the root of a scoped view: it is the {@link #scope()} of every path resolved from it. */
    public StorePath asScope() {
        return new StorePath(value, value.length());
    }

    /**
     * The directory that a back end must not leave when it follows symbolic links along this path. {@code equals}
     * ignores it.
     */
    public StorePath scope() {
        return scopeLength == 0 ? ROOT : new StorePath(value.substring(0, scopeLength), scopeLength);
    }

    /** Whether this is the store's root. */
    public boolean isRoot() {
        return value.isEmpty();
    }

    /** The names from the root down; none for the root. */
    public List<String> names() {
        return value.isEmpty() ? List.of() : List.of(value.split("/", -1));
    }

    /** What every path below this directory starts with: the path and a slash, or nothing for the root. */
    public String prefix() {
        return value.isEmpty() ? "" : value + "/";
    }

    /** Returns the path of a descendant relative to this directory, that is, without {@link #prefix()}. */
    public String relativize(String descendant) {
        return value.isEmpty() ? descendant : descendant.substring(value.length() + 1);
    }

    /** The path with all but slashes and unreserved characters percent-encoded as UTF-8, for use in a URI. */
    public String toUriPath() {
        return HeaderText.percentEncode(value).replace("%2F", "/");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StorePath path && value.equals(path.value);
    }

    @Override
    public int hashCode() {
        return value.hashCode();
    }

    /** The normalized path; empty for the root. */
    @Override
    public String toString() {
        return value;
    }

    /** Whether a path is short ASCII with nothing to normalize or refuse. Most are, and skip the full check. */
    private static boolean isPlain(String path) {
        char previous = '/';
        for (int i = 0; i < path.length(); i++) {
            char c = path.charAt(i);
            if (c < ' ' || c > '~' || c == '\\' || (previous == '/' && (c == '/' || c == '.'))) {
                return false;
            }
            previous = c;
        }
        return previous != '/' && path.length() <= MAX_NAME_BYTES;
    }

    private static String checkName(String name, String input) {
        if (name.equals("..")) {
            throw new InvalidPathException(input, "a \"..\" segment is not allowed");
        }
        if (name.regionMatches(true, 0, RESERVED_PREFIX, 0, RESERVED_PREFIX.length())) {
            throw new InvalidPathException(input, "names that start with \"" + RESERVED_PREFIX + "\" are reserved");
        }
        for (int i = 0; i < name.length(); i += Character.charCount(name.codePointAt(i))) {
            int c = name.codePointAt(i);
            if (Character.isISOControl(c) || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
                String kind = Character.isISOControl(c) ? "control character" : "lone surrogate";
                throw new InvalidPathException(input, "it holds the %s U+%04X".formatted(kind, c));
            }
        }
        if (exceeds(name, MAX_NAME_BYTES)) {
            throw new InvalidPathException(input, "a segment is longer than 255 UTF-8 bytes");
        }
        return name;
    }

    private StorePath checked(String path, String input) {
        if (exceeds(path, MAX_PATH_BYTES)) {
            throw new InvalidPathException(input, "the path from the store's root is longer than 1,024 UTF-8 bytes");
        }
        return new StorePath(path, scopeLength);
    }

    private static boolean exceeds(String text, int maxBytes) {
        return text.length() > maxBytes / 3 && text.getBytes(UTF_8).length > maxBytes;
    }

    private static int compareCodePoints(String left, String right) {
        int shared = Math.min(left.length(), right.length());
        for (int i = 0; i < shared; i++) {
            char a = left.charAt(i);
            char b = right.charAt(i);
            if (a != b) {
                // UTF-16 puts surrogates before U+E000, and UTF-8 puts what they encode after U+FFFF.
                return (Character.isSurrogate(a) ? a + 0x10000 : a) - (Character.isSurrogate(b) ? b + 0x10000 : b);
            }
        }
        return left.length() - right.length();
    }
}
