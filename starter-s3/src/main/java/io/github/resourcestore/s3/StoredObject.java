package io.github.resourcestore.s3;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import software.amazon.awssdk.services.s3.model.S3Response;

/** An object as the headers of a HEAD or GET reply describe it. */
record StoredObject(StorePath path, ResourceInfo info, Map<String, String> headers) {

    static final String TAG_COUNT = "x-amz-tagging-count";

    static StoredObject of(StorePath path, ResourceInfo info, S3Response reply) {
        Map<String, String> headers = new HashMap<>();
        if (reply.sdkHttpResponse() != null) {
            reply.sdkHttpResponse()
                    .forEachHeader(
                            (name, values) -> headers.put(name.toLowerCase(Locale.ROOT), String.join(",", values)));
        }
        return new StoredObject(path, info, headers);
    }

    /** For a condition, which cannot do without one. */
    String version() throws IOException {
        return Bucket.version(info.version());
    }

    String versionId() {
        return headers.getOrDefault("x-amz-version-id", Deletes.UNVERSIONED);
    }

    boolean isTagged() {
        return !headers.getOrDefault(TAG_COUNT, "0").equals("0");
    }

    /** How many whole seconds the server's clock had moved on since the object was written, when it replied. */
    long age() throws IOException {
        try {
            Instant now = DateTimeFormatter.RFC_1123_DATE_TIME.parse(headers.getOrDefault("date", ""), Instant::from);
            return now.getEpochSecond() - info.lastModified().getEpochSecond();
        } catch (DateTimeParseException ex) {
            throw new IOException("the server's reply has no readable Date header", ex);
        }
    }

    boolean isSameWriteAs(StoredObject other) {
        return info.equals(other.info) && versionId().equals(other.versionId());
    }
}
