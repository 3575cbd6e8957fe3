package io.github.resourcestore.internal.link;

import static io.github.resourcestore.WriteOption.CREATE_NEW;

import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.MetadataAttribute;
import io.github.resourcestore.internal.MetadataRules;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a signed link allows. Everything but the method goes in the query, where no file name can upset a firewall or a
 * router.
 *
 * @param scope the directory of the view that signed the link, which symbolic links must not leave
 * @param path the file's path, relative to the scope
 * @param fileName the attachment's name, or null unless this downloads an attachment
 * @param size an upload's size in bytes
 */
public record Link(
        String method,
        String scope,
        String path,
        Instant expires,
        @Nullable String fileName,
        long size,
        WriteMode mode) {
    /** The path of every link, below the application's address. */
    public static final String ENDPOINT = "/resource-store/signed";

    private static final String BINARY = "application/octet-stream";

    Map<String, String> parameters() {
        Map<String, String> parameters = new TreeMap<>(Map.of("path", path, "expires", expires.toString()));
        if (!scope.isEmpty()) {
            parameters.put("scope", scope);
        }
        if (fileName != null) {
            parameters.put("name", fileName);
        }
        if (method.equals("PUT")) {
            parameters.put("size", Long.toString(size));
        }
        if (mode.createsNew()) {
            parameters.put("new", "true");
        }
        mode.expectedVersion().ifPresent(version -> parameters.put("version", version));
        byte[] metadata = MetadataAttribute.format(mode.metadata());
        if (metadata != null) {
            parameters.put("metadata", Base64.getUrlEncoder().withoutPadding().encodeToString(metadata));
        }
        return parameters;
    }

    /** Rebuilds a link from its query parameters. The caller must have verified their signature. */
    static Link from(String method, Map<String, String> parameters) throws IOException {
        String metadata = parameters.get("metadata");
        Map<String, String> stored = MetadataAttribute.parse(
                metadata == null ? null : Base64.getUrlDecoder().decode(metadata));
        List<WriteOption> options =
                new ArrayList<>(List.of(ResourceMetadata.of("", stored).toOptions()));
        if (parameters.containsKey("new")) {
            options.add(CREATE_NEW);
        }
        Optional.ofNullable(parameters.get("version"))
                .map(WriteOption::ifVersion)
                .ifPresent(options::add);
        return new Link(
                method,
                parameters.getOrDefault("scope", ""),
                Objects.requireNonNull(parameters.get("path")),
                Instant.parse(parameters.get("expires")),
                parameters.get("name"),
                Long.parseLong(parameters.getOrDefault("size", "0")),
                WriteMode.of(options.toArray(WriteOption[]::new)));
    }

    /**
     * Returns the headers that an upload must send. The query already holds this information, but S3 needs headers, and
     * a client that forgets them should fail in its tests too. A form's media type is replaced, or Spring would parse
     * the body.
     */
    public Map<String, String> headers() {
        if (!method.equals("PUT")) {
            return Map.of();
        }
        String type = ResourceMetadata.of(path, mode.metadata()).contentType();
        Map<String, String> headers = new HashMap<>();
        headers.put(
                MetadataRules.CONTENT_TYPE,
                type.matches("(?i)(multipart/|application/x-www-form-urlencoded).*") ? BINARY : type);
        if (mode.createsNew()) {
            headers.put("If-None-Match", "*");
        }
        return headers;
    }
}
