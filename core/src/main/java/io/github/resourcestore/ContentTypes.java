package io.github.resourcestore;

import java.net.URLConnection;
import java.util.Locale;

/** Maps extensions to media types. The common ones are fixed here because the JDK's table varies by version. */
final class ContentTypes {

    private static final String OFFICE = "application/vnd.openxmlformats-officedocument.";

    private ContentTypes() {}

    static String of(String path) {
        int dot = path.lastIndexOf('.');
        String extension = dot > path.lastIndexOf('/') ? path.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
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
        return type != null ? type : "application/octet-stream";
    }
}
