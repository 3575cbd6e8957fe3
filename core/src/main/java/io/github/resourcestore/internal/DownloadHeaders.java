package io.github.resourcestore.internal;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The headers with which an application sends a stored file. They keep a page that a user has uploaded from running in its origin. */
public final class DownloadHeaders {
    private DownloadHeaders() {}

    public static String eTag(ResourceInfo file) {
        return "\"" + file.version() + "\"";
    }

    /** Whether the value of an {@code If-Match} header names this version. */
    public static boolean matches(String header, ResourceInfo file) {
        return Stream.of(StringUtils.tokenizeToStringArray(header, ","))
                .anyMatch(tag -> tag.equals("*") || tag.equals(eTag(file)));
    }

    /** Those that a 304 has too. */
    public static Map<String, String> forCaches(ResourceInfo file, ResourceMetadata metadata) {
        return Map.of(
                "ETag",
                eTag(file),
                MetadataRules.CACHE_CONTROL,
                metadata.cacheControl().orElse("private, no-cache"));
    }

    /** The others, apart from the length and the time. With a name, the file is an attachment. */
    public static Map<String, String> forContent(
            ResourceInfo file, ResourceMetadata metadata, @Nullable String attachmentName) {
        Map<String, String> headers = new LinkedHashMap<>();
        String type = metadata.contentType();
        headers.put(MetadataRules.CONTENT_TYPE, type);
        headers.put("X-Content-Type-Options", "nosniff");
        // A sandboxed page has no scripts and an origin of its own. Browsers will not show a PDF in one, and isolate it
        // themselves.
        if (!type.equals("application/pdf")) {
            headers.put("Content-Security-Policy", "sandbox");
        }
        String kind = type.matches("(?i)[^;]*(html|xml).*") ? "attachment" : "inline";
        headers.put(
                MetadataRules.CONTENT_DISPOSITION,
                attachmentName != null
                        ? HeaderText.disposition("attachment", attachmentName)
                        : metadata.contentDisposition().orElseGet(() -> HeaderText.disposition(kind, nameOf(file))));
        metadata.contentEncoding().ifPresent(encoding -> headers.put(MetadataRules.CONTENT_ENCODING, encoding));
        return headers;
    }

    public static String nameOf(ResourceInfo file) {
        return file.path().substring(file.path().lastIndexOf('/') + 1);
    }
}
