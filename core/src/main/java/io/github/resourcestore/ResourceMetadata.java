package io.github.resourcestore;

import io.github.resourcestore.internal.MediaTypes;
import io.github.resourcestore.internal.MetadataRules;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The HTTP headers and custom entries that are stored with a file. Immutable. */
public final class ResourceMetadata {
    private final String contentType;
    private final Map<String, String> stored;

    private ResourceMetadata(String contentType, Map<String, String> stored) {
        this.contentType = contentType;
        this.stored = stored;
    }

    /**
     * Creates a file's metadata, for example for a stub.
     *
     * @param path the file's path, whose extension gives the media type if none is stored
     * @param stored headers under their names, such as {@code Content-Type}, and custom entries under their keys
     */
    public static ResourceMetadata of(String path, Map<String, String> stored) {
        String type = stored.get(MetadataRules.CONTENT_TYPE);
        return new ResourceMetadata(type != null ? type : MediaTypes.of(path), new TreeMap<>(stored));
    }

    /** The stored media type, or else the one that the extension suggests. */
    public String contentType() {
        return contentType;
    }

    /** The stored {@code Cache-Control} header. */
    public Optional<String> cacheControl() {
        return Optional.ofNullable(stored.get(MetadataRules.CACHE_CONTROL));
    }

    /** The stored {@code Content-Disposition} header. */
    public Optional<String> contentDisposition() {
        return Optional.ofNullable(stored.get(MetadataRules.CONTENT_DISPOSITION));
    }

    /** The stored {@code Content-Encoding} header. */
    public Optional<String> contentEncoding() {
        return Optional.ofNullable(stored.get(MetadataRules.CONTENT_ENCODING));
    }

    /** The custom entries, sorted by key and unmodifiable. On S3 they include those that other tools have set. */
    public Map<String, String> custom() {
        Map<String, String> custom = new TreeMap<>(stored);
        MetadataRules.HEADERS.forEach(custom::remove);
        return Collections.unmodifiableMap(custom);
    }

    /**
     * Returns the options that make a write, to any store, set all of this stored metadata.
     *
     * @throws IllegalArgumentException if another tool has stored an entry that the rules of {@link WriteOption} refuse
     */
    public WriteOption[] toOptions() {
        return stored.entrySet().stream()
                .map(entry -> switch (entry.getKey()) {
                    case MetadataRules.CONTENT_TYPE -> WriteOption.contentType(entry.getValue());
                    case MetadataRules.CACHE_CONTROL -> WriteOption.cacheControl(entry.getValue());
                    case MetadataRules.CONTENT_DISPOSITION -> WriteOption.contentDisposition(entry.getValue());
                    case MetadataRules.CONTENT_ENCODING -> WriteOption.contentEncoding(entry.getValue());
                    default -> WriteOption.metadata(entry.getKey(), entry.getValue());
                })
                .toArray(WriteOption[]::new);
    }

    private Map<String, String> visible() {
        Map<String, String> all = new TreeMap<>(stored);
        all.put(MetadataRules.CONTENT_TYPE, contentType);
        return all;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ResourceMetadata that && visible().equals(that.visible());
    }

    @Override
    public int hashCode() {
        return visible().hashCode();
    }

    @Override
    public String toString() {
        return visible().toString();
    }
}
