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

    /**
     * Describes an object as a file whose version is its ETag without quotes. The time is truncated to seconds, the
     * precision of HEAD, so that a HEAD and a listing agree.
     */
    public static ResourceInfo describe(
            StorePath path, @Nullable Long size, @Nullable Instant modified, @Nullable String eTag) {
        Instant time = Objects.requireNonNullElseGet(modified, Instant::now).truncatedTo(ChronoUnit.SECONDS);
        String version = eTag == null ? "" : eTag.replace("\"", "");
        return ResourceInfo.file(path.toString(), size == null ? 0 : size, time, version);
    }

    /**
     * Returns an ETag without its quotes.
     *
     * @throws IOException if it is missing or empty, since such a reply does not show that S3 saw the request
     */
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

    /** Returns the ETag for use in a condition, and fails if the reply had none. */
    public String version() throws IOException {
        return versionOf(info.version());
    }

    /** Returns S3's version id, which is not the store's version (the ETag), or {@link #UNVERSIONED}. */
    public String versionId() {
        return headers.getOrDefault("x-amz-version-id", UNVERSIONED);
    }

    public boolean isTagged() {
        return !headers.getOrDefault(TAG_COUNT, "0").equals("0");
    }

    /** Returns the object's age in whole seconds at the time of the reply, by the server's clock. */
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
