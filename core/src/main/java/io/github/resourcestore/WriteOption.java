package io.github.resourcestore;

import io.github.resourcestore.internal.MetadataRules;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Changes how a write treats an existing file, or gives the file metadata. Without options, a write creates or
 * replaces.
 *
 * <p>Metadata is committed with the content. A replacing write starts afresh; an append, a copy and a move keep all
 * that their options do not set. A file can have 64 custom entries of 2 KB in all, and 1.5 KB in its four headers. A
 * write that would exceed that throws {@link IllegalArgumentException}, and changes nothing.
 */
public final class WriteOption {
    /** Write only if the file does not exist. Of racing writers, exactly one wins. */
    public static final WriteOption CREATE_NEW = new WriteOption("CREATE_NEW", null, null);

    /** Add to the end of the file, creating it if needed. Concurrent appends are all kept, none interleaved. */
    public static final WriteOption APPEND = new WriteOption("APPEND", null, null);

    private final String name;
    private final @Nullable String version;
    private final Map.@Nullable Entry<String, String> metadata;

    private WriteOption(String name, @Nullable String version, Map.@Nullable Entry<String, String> metadata) {
        this.metadata = metadata;
        this.name = name;
        this.version = version;
    }

    /**
     * Write only if the file exists and still has this {@link ResourceInfo#version()}. Take the version before reading
     * the content that the write is based on. It cannot be combined with {@link #CREATE_NEW}.
     */
    public static WriteOption ifVersion(String version) {
        Objects.requireNonNull(version, "version must not be null");
        return new WriteOption("ifVersion(" + version + ")", version, null);
    }

    /**
     * Stores the file's media type.
     *
     * @throws IllegalArgumentException unless it is one concrete type in printable ASCII, such as {@code text/csv}
     */
    public static WriteOption contentType(String value) {
        return header("contentType", MetadataRules.CONTENT_TYPE, value);
    }

    /**
     * Stores a {@code Cache-Control} header for downloads.
     *
     * @throws IllegalArgumentException if it is empty or not printable ASCII
     */
    public static WriteOption cacheControl(String value) {
        return header("cacheControl", MetadataRules.CACHE_CONTROL, value);
    }

    /**
     * Stores a {@code Content-Disposition} header for downloads. Build one with Spring's {@code ContentDisposition}.
     *
     * @throws IllegalArgumentException if it is empty or not printable ASCII
     */
    public static WriteOption contentDisposition(String value) {
        return header("contentDisposition", MetadataRules.CONTENT_DISPOSITION, value);
    }

    /**
     * Stores a {@code Content-Encoding} header for downloads. The store itself neither compresses nor expands.
     *
     * @throws IllegalArgumentException if it is empty or not printable ASCII
     */
    public static WriteOption contentEncoding(String value) {
        return header("contentEncoding", MetadataRules.CONTENT_ENCODING, value);
    }

    private static WriteOption header(String method, String header, String value) {
        MetadataRules.checkHeader(header, value);
        return new WriteOption(method + "(" + value + ")", null, Map.entry(header, value));
    }

    /**
     * Stores a custom entry.
     *
     * @throws IllegalArgumentException if the key is not {@code [a-z][a-z0-9_]*}, or the value holds a control
     *     character
     */
    public static WriteOption metadata(String key, String value) {
        MetadataRules.checkCustom(key, value);
        return new WriteOption("metadata(" + key + ", " + value + ")", null, Map.entry(key, value));
    }

    /**
     * The metadata that this option stores, keyed by a header's name, such as {@code Content-Type}, or by a custom key.
     * Empty for an option that stores none.
     */
    public Optional<Map.Entry<String, String>> metadataEntry() {
        return Optional.ofNullable(metadata);
    }

    /** The version given to {@link #ifVersion}; empty for the other options. */
    public Optional<String> expectedVersion() {
        return Optional.ofNullable(version);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WriteOption option && name.equals(option.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
