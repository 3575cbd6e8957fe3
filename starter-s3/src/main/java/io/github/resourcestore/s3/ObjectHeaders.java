package io.github.resourcestore.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.utils.http.SdkHttpUtils;

/** What an object has beside its content. S3 drops all of it that a rewrite does not send again. */
record ObjectHeaders(@Nullable String contentType, Map<String, String> others) {

    static final ObjectHeaders NONE = new ObjectHeaders(null, Map.of());

    private static final String ENCRYPTION = "x-amz-server-side-encryption";
    private static final String KMS_KEY = ENCRYPTION + "-aws-kms-key-id";
    private static final Set<String> ENCRYPTION_HEADERS =
            Set.of(ENCRYPTION, KMS_KEY, ENCRYPTION + "-bucket-key-enabled");

    /** With the encryption, what even a copy that keeps the metadata drops. */
    private static final Set<String> STORAGE = Set.of("x-amz-storage-class", "x-amz-website-redirect-location");

    private static final Set<String> CONTENT =
            Set.of("cache-control", "content-disposition", "content-encoding", "content-language", "expires");
    private static final String TAGS = "x-amz-tagging";
    private static final String USER = "x-amz-meta-";

    static ObjectHeaders forNew(StorePath path) {
        return new ObjectHeaders(typeByExtension(path), Map.of());
    }

    /** An object's headers, for its content under a path. A type that only came from the old extension follows the new. */
    static ObjectHeaders of(StoredObject object, StorePath path) {
        Map<String, String> kept = new HashMap<>();
        object.headers().forEach((name, value) -> {
            if (name.startsWith(USER) || CONTENT.contains(name) || isStorage(name)) {
                kept.put(name, inAscii(name, value));
            }
        });
        // Some servers store the encoding of the upload as if it were the content's.
        kept.computeIfPresent("content-encoding", (name, value) -> {
            String rest = value.replaceAll("^aws-chunked,? *|, *aws-chunked", "");
            return rest.isEmpty() ? null : rest;
        });
        String type = object.headers().get("content-type");
        boolean guessed = type == null || type.equals(typeByExtension(object.path()));
        return new ObjectHeaders(guessed ? typeByExtension(path) : type, kept);
    }

    private static boolean isStorage(String name) {
        return STORAGE.contains(name) || ENCRYPTION_HEADERS.contains(name);
    }

    private static String typeByExtension(StorePath path) {
        return ResourceInfo.file(path.toString(), 0, Instant.EPOCH, "").contentType();
    }

    /** The SDK cannot sign other bytes. User metadata gets the form in which AWS itself returns such a value. */
    private static String inAscii(String name, String value) {
        if (value.chars().allMatch(c -> c < 0x7F)) {
            return value;
        }
        if (name.startsWith(USER)) {
            return "=?UTF-8?B?" + Base64.getEncoder().encodeToString(value.getBytes(ISO_8859_1)) + "?=";
        }
        return value.chars()
                .mapToObj(c -> c < 0x7F ? Character.toString(c) : "%%%02X".formatted(c))
                .collect(Collectors.joining());
    }

    /** Tags can decide who may read an object. Fetching them costs a request, and only if there are any. */
    ObjectHeaders withTagsOf(StoredObject object, Bucket bucket) throws IOException {
        if (!object.isTagged()) {
            return this;
        }
        String key = bucket.key(object.path());
        String tags = bucket.send(
                s3 -> s3.getObjectTagging(request -> request.bucket(bucket.name).key(key)).tagSet().stream()
                        .map(tag -> SdkHttpUtils.urlEncode(tag.key()) + "=" + SdkHttpUtils.urlEncode(tag.value()))
                        .collect(Collectors.joining("&")));
        Map<String, String> all = new HashMap<>(others);
        all.put(TAGS, tags);
        return new ObjectHeaders(contentType, all);
    }

    boolean hasTags() {
        return others.containsKey(TAGS);
    }

    /** Content that was under a KMS key is not appended to an object that has none. */
    ObjectHeaders encryptedAtLeastAs(ObjectHeaders added) {
        if (others.containsKey(KMS_KEY) || !added.others.containsKey(KMS_KEY)) {
            return this;
        }
        Map<String, String> all = new HashMap<>(added.others);
        all.keySet().retainAll(ENCRYPTION_HEADERS);
        others.forEach(all::putIfAbsent);
        return new ObjectHeaders(contentType, all);
    }

    /** What a copy that keeps the source's metadata must still be told. */
    ObjectHeaders storageOnly() {
        Map<String, String> storage = new HashMap<>(others);
        storage.keySet().removeIf(name -> !isStorage(name));
        return new ObjectHeaders(null, storage);
    }

    void addTo(AwsRequestOverrideConfiguration.Builder request) {
        others.forEach(request::putHeader);
    }
}
