package io.github.resourcestore.internal;

import java.net.URLConnection;
import java.util.Locale;

/** Maps extensions to media types. The common ones are fixed here because the JDK's table varies by version. */
public final class MediaTypes {

    private static final String UNKNOWN = "application/octet-stream";
    private static final String OFFICE = "application/vnd.openxmlformats-officedocument.";

    private MediaTypes() {}

    public static String of(String path) {
        String extension = extensionOf(path);
        String type = known(extension);
        return type.equals(UNKNOWN) ? added(extension) : type;
    }

    /**
     * Whether the path's extension maps to this type, now or in release 0.2.0. Objects on S3 and signed links may still
     * carry the type that 0.2.0 gave them.
     */
    public static boolean isOrWasOf(String path, String type) {
        return type.equals(of(path)) || type.equals(known(extensionOf(path)));
    }

    private static String extensionOf(String path) {
        int dot = path.lastIndexOf('.');
        return dot > path.lastIndexOf('/') ? path.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
    }

    /** Maps the extensions that release 0.2.0 did not know. They are kept apart for {@link #isOrWasOf}. */
    private static String added(String extension) {
        return switch (extension) {
            case "m3u8" -> "application/vnd.apple.mpegurl";
            case "mpd" -> "application/dash+xml";
            case "mkv" -> "video/x-matroska";
            case "mp4", "webm" -> "video/" + extension;
            case "m4v" -> "video/mp4";
            case "m4s" -> "video/iso.segment";
            case "m2ts" -> "video/mp2t";
            case "ogv" -> "video/ogg";
            case "3gp" -> "video/3gpp";
            case "wmv" -> "video/x-ms-wmv";
            case "flv" -> "video/x-flv";
            case "mka" -> "audio/x-matroska";
            case "m4a" -> "audio/mp4";
            case "mp3" -> "audio/mpeg";
            case "m3u" -> "audio/x-mpegurl";
            case "aac", "flac" -> "audio/" + extension;
            case "oga", "ogg", "opus" -> "audio/ogg";
            case "weba" -> "audio/webm";
            case "mid", "midi" -> "audio/midi";
            case "ico" -> "image/vnd.microsoft.icon";
            case "heic", "heif", "apng", "bmp", "jxl", "jp2" -> "image/" + extension;
            case "psd" -> "image/vnd.adobe.photoshop";
            case "ttf", "otf" -> "font/" + extension;
            case "ttc" -> "font/collection";
            case "eot" -> "application/vnd.ms-fontobject";
            case "ics" -> "text/calendar";
            case "vcf" -> "text/vcard";
            case "vtt" -> "text/vtt";
            case "srt" -> "application/x-subrip";
            case "markdown" -> "text/markdown";
            case "cjs" -> "text/javascript";
            case "eml" -> "message/rfc822";
            case "epub" -> "application/epub+zip";
            case "xhtml", "rss", "atom", "gpx" -> "application/" + extension + "+xml";
            case "kml" -> "application/vnd.google-earth.kml+xml";
            case "kmz" -> "application/vnd.google-earth.kmz";
            case "geojson" -> "application/geo+json";
            case "jsonld" -> "application/ld+json";
            case "webmanifest" -> "application/manifest+json";
            case "ndjson", "jsonl" -> "application/x-ndjson";
            case "toml", "sql" -> "application/" + extension;
            case "parquet" -> "application/vnd.apache.parquet";
            case "tgz" -> "application/gzip";
            case "zst" -> "application/zstd";
            case "xz" -> "application/x-xz";
            case "apk" -> "application/vnd.android.package-archive";
            case "xlsm" -> "application/vnd.ms-excel.sheet.macroenabled.12";
            case "docm" -> "application/vnd.ms-word.document.macroenabled.12";
            case "msg" -> "application/vnd.ms-outlook";
            case "glb" -> "model/gltf-binary";
            case "gltf" -> "model/gltf+json";
            case "stl" -> "model/stl";
            default -> UNKNOWN;
        };
    }

    private static String known(String extension) {
        return switch (extension) {
            case "txt", "log" -> "text/plain";
            case "csv", "css", "html" -> "text/" + extension;
            case "tsv" -> "text/tab-separated-values";
            case "md" -> "text/markdown";
            case "js", "mjs" -> "text/javascript";
            case "json", "xml", "pdf", "zip", "wasm", "yaml" -> "application/" + extension;
            case "yml" -> "application/yaml";
            case "gz" -> "application/gzip";
            case "png", "gif", "jpeg", "webp", "avif" -> "image/" + extension;
            case "jpg" -> "image/jpeg";
            case "svg" -> "image/svg+xml";
            case "woff", "woff2" -> "font/" + extension;
            case "docx" -> OFFICE + "wordprocessingml.document";
            case "xlsx" -> OFFICE + "spreadsheetml.sheet";
            case "pptx" -> OFFICE + "presentationml.presentation";
            default -> fromJdk(extension);
        };
    }

    private static String fromJdk(String extension) {
        // The JDK reads the name as a URL, so "#" and "?" must not reach it.
        boolean plain = !extension.isEmpty() && extension.chars().allMatch(Character::isLetterOrDigit);
        String type = plain ? URLConnection.guessContentTypeFromName("file." + extension) : null;
        return type != null ? type : UNKNOWN;
    }
}
