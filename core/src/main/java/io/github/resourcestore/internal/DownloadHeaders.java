package io.github.resourcestore.internal;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.MimeType;
import org.springframework.util.MimeTypeUtils;
import org.springframework.util.StringUtils;

/**
 * Builds the headers with which an application sends a stored file. They keep a page that a user has uploaded from
 * running in the application's origin.
 */
public final class DownloadHeaders {
    private static final int LONGEST_NAME = 255;

    // Neither pattern accepts a comma outside quotes, because a browser would read what follows it as another type.
    private static final Pattern PDF = Pattern.compile("(?i)application/pdf( *; *charset=[\\w-]+)?");
    private static final Pattern PLAYED = Pattern.compile(
            "(?i)(?!.*(html|xml))((audio|video)/[\\w.-]+|application/ogg)( *; *\\w+=([\\w.-]+|\"[\\w., -]*\"))*");

    private static final Pattern PAGE = Pattern.compile("(?i)[^;]*(html|xml).*");

    private DownloadHeaders() {}

    public static String eTag(ResourceInfo file) {
        return "\"" + file.version() + "\"";
    }

    /** Whether the value of an {@code If-Match} header names this version. */
    public static boolean matches(String header, ResourceInfo file) {
        return Stream.of(StringUtils.tokenizeToStringArray(header, ","))
                .anyMatch(tag -> tag.equals("*") || tag.equals(eTag(file)));
    }

    /** Returns the caching headers, which a 304 response has too. */
    public static Map<String, String> forCaches(ResourceInfo file, ResourceMetadata metadata) {
        return Map.of(
                "ETag",
                eTag(file),
                MetadataRules.CACHE_CONTROL,
                metadata.cacheControl().orElse("private, no-cache"));
    }

    /**
     * Returns the headers that describe the content, apart from its length and modification time.
     *
     * @param attachmentName if not null, the file is sent as an attachment with this name
     */
    public static Map<String, String> forContent(
            ResourceInfo file, ResourceMetadata metadata, @Nullable String attachmentName) {
        Map<String, String> headers = new LinkedHashMap<>();
        String type = sendable(metadata.contentType());
        headers.put(MetadataRules.CONTENT_TYPE, type);
        headers.put("X-Content-Type-Options", "nosniff");
        // A sandboxed page has no scripts, and an origin of its own. Browsers will not show a PDF in one, and isolate
        // it themselves. Nor will they play audio or video there, which "nosniff" keeps from being taken for a page.
        if (!PDF.matcher(type).matches()) {
            headers.put("Content-Security-Policy", PLAYED.matcher(type).matches() ? "script-src 'none'" : "sandbox");
        }
        String kind = PAGE.matcher(type).matches() ? "attachment" : "inline";
        headers.put(
                MetadataRules.CONTENT_DISPOSITION,
                attachmentName != null
                        ? HeaderText.disposition("attachment", attachmentName)
                        : metadata.contentDisposition()
                                .orElseGet(() -> HeaderText.disposition(kind, nameOf(file.path()))));
        metadata.contentEncoding().ifPresent(encoding -> headers.put(MetadataRules.CONTENT_ENCODING, encoding));
        return headers;
    }

    /**
     * Reduces a stored media type to one that Spring can send. Another tool may have stored anything on S3, such as
     * {@code application/pdf; charset=binary}, so a parameter that Spring refuses is dropped. A type that is not
     * concrete becomes {@code application/octet-stream}, or Spring would let the client choose one.
     */
    private static String sendable(String stored) {
        if (isSendable(stored)) {
            return stored;
        }
        String[] parts = stored.split(";", -1);
        String type = parts[0].strip();
        if (!isSendable(type)) {
            return MimeTypeUtils.APPLICATION_OCTET_STREAM_VALUE;
        }
        for (int i = 1; i < parts.length; i++) {
            String longer = type + ";" + parts[i].strip();
            type = isSendable(longer) ? longer : type;
        }
        return type;
    }

    private static boolean isSendable(String type) {
        try {
            MimeType parsed = MimeTypeUtils.parseMimeType(type);
            return parsed.isConcrete() && parsed.getParameter("q") == null;
        } catch (IllegalArgumentException ex) {
            return false;
        }
    }

    /**
     * Returns the name to save a download under: the given name, or the file's own if that is null or blank. A long
     * name keeps its last 255 characters.
     */
    public static String attachmentName(@Nullable String given, String path) {
        String name = given == null || given.isBlank() ? nameOf(path) : given;
        int excess = Math.max(0, name.codePointCount(0, name.length()) - LONGEST_NAME);
        return name.substring(name.offsetByCodePoints(0, excess));
    }

    private static String nameOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
