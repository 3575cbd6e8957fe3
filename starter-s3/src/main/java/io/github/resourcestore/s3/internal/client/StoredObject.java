package io.github.resourcestore.s3.internal.client;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.http.SdkHttpResponse;
import software.amazon.awssdk.services.s3.model.S3Response;

/** An object as the headers of a HEAD or GET reply describe it. */
public record StoredObject(StorePath path, ResourceInfo info, Map<String, String> headers) {

    public static final String TAG_COUNT = "x-amz-tagging-count";

    /** The version id of an object that was written while versioning was off. */
    public static final String UNVERSIONED = "null";

    public static boolean isVersionId(@Nullable String id) {
        return id != null && !id.equals(UNVERSIONED);
    }

    /** Times are cut to seconds, which is all that HEAD gives, so that it agrees with a listing. */
    public static ResourceInfo describe(
            StorePath path, @Nullable Long size, @Nullable Instant modified, @Nullable String eTag) {
        Instant time = Objects.requireNonNullElseGet(modified, Instant::now).truncatedTo(ChronoUnit.SECONDS);
        String version = eTag == null ? "" : eTag.replace("\"", "");
        return ResourceInfo.file(path.toString(), size == null ? 0 : size, time, version);
    }

    /** A reply without an entity tag does not show that S3 saw the request. */
    public static String versionOf(@Nullable String eTag) throws IOException {
        String version = eTag == null ? "" : eTag.replace("\"", "");
        if (version.isEmpty()) {
            throw S3Failure.unreadable("has no ETag");
        }
        return version;
    }

    public static StoredObject of(StorePath path, ResourceInfo info, S3Response reply) {
        Map<String, String> headers = new HashMap<>();
        SdkHttpResponse http = reply.sdkHttpResponse();
        if (http != null) {
            http.forEachHeader((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), String.join(",", values)));
        }
        return new StoredObject(path, info, headers);
    }

    /** For a condition, which cannot do without one. */
    public String version() throws IOException {
        return versionOf(info.version());
    }

    public String versionId() {
        return headers.getOrDefault("x-amz-version-id", UNVERSIONED);
    }

    public boolean isTagged() {
        return !headers.getOrDefault(TAG_COUNT, "0").equals("0");
    }

    /** How many whole seconds the server's clock had moved on since the object was written, when it replied. */
    public long age() throws IOException {
        try {
            Instant now = DateTimeFormatter.RFC_1123_DATE_TIME.parse(headers.getOrDefault("date", ""), Instant::from);
            return now.getEpochSecond() - info.lastModified().getEpochSecond();
        } catch (DateTimeParseException ex) {
            throw new IOException("the server's reply has no readable Date header", ex);
        }
    }

    public boolean isSameWriteAs(StoredObject other) {
        return info.equals(other.info) && versionId().equals(other.versionId());
    }
}
