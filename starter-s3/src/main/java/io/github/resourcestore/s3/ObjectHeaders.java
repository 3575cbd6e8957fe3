package io.github.resourcestore.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.HeaderText;
import io.github.resourcestore.internal.MediaTypes;
import io.github.resourcestore.internal.MetadataRules;
import java.io.IOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.utils.http.SdkHttpUtils;

/** What an object has beside its content. S3 drops all of it that a rewrite does not send again. */
record ObjectHeaders(@Nullable String contentType, Map<String, String> others) {

    static final ObjectHeaders NONE = new ObjectHeaders(null, Map.of());

    static final String ENCRYPTION = "x-amz-server-side-encryption";
    static final String KMS_KEY = ENCRYPTION + "-aws-kms-key-id";
    static final Set<String> ENCRYPTION_HEADERS = Set.of(ENCRYPTION, KMS_KEY, ENCRYPTION + "-bucket-key-enabled");

    private static final String STORAGE_CLASS = "x-amz-storage-class";

    /** With the encryption, what even a copy that keeps the metadata drops. */
    private static final Set<String> STORAGE = Set.of(STORAGE_CLASS, "x-amz-website-redirect-location");

    private static final Set<String> CONTENT =
            Set.of("cache-control", "content-disposition", "content-encoding", "content-language", "expires");
    private static final String TAGS = "x-amz-tagging";
    private static final String USER = "x-amz-meta-";
    private static final String GIVEN_TYPE = USER + MetadataRules.GIVEN_TYPE_MARK;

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
        // The source was restored to be read. A copy in its class could not be.
        kept.computeIfPresent(STORAGE_CLASS, (name, value) -> value.matches("GLACIER|DEEP_ARCHIVE") ? null : value);
        // Some servers store the encoding of the upload as if it were the content's.
        kept.computeIfPresent("content-encoding", (name, value) -> {
            String rest = value.replaceAll("^aws-chunked,? *|, *aws-chunked", "");
            return rest.isEmpty() ? null : rest;
        });
        String type = object.headers().get("content-type");
        boolean guessed = !kept.containsKey(GIVEN_TYPE) && passesForNone(type, object.path());
        return typed(guessed ? null : type, path, kept);
    }

    /** The headers of a new object, or of a rewritten one, with what a mode sets. */
    ObjectHeaders with(WriteMode mode, StorePath path) {
        if (mode.metadata().isEmpty()) {
            return this;
        }
        Map<String, String> metadata = mode.keeping(metadata(path)).metadata();
        Map<String, String> all = new HashMap<>(others);
        mode.metadata().forEach((key, value) -> {
            if (!MetadataRules.HEADERS.contains(key)) {
                all.remove(USER + key.replace('_', '-'));
                all.put(USER + key, HeaderText.encode(value));
            } else if (!key.equals(MetadataRules.CONTENT_TYPE)) {
                all.put(key.toLowerCase(Locale.ROOT), value);
            }
        });
        return typed(metadata.get(MetadataRules.CONTENT_TYPE), path, all);
    }

    /** Every object has a type: the extension's, the one that 0.2.0 gave that extension, or S3's own default. */
    private static boolean passesForNone(@Nullable String type, StorePath path) {
        return type == null || type.equals("binary/octet-stream") || MediaTypes.isOrWasOf(path.toString(), type);
    }

    /** A type that was given is marked where it would pass for none. */
    private static ObjectHeaders typed(@Nullable String given, StorePath path, Map<String, String> others) {
        String guessed = typeByExtension(path);
        others.compute(GIVEN_TYPE, (name, old) -> given != null && passesForNone(given, path) ? "1" : null);
        return new ObjectHeaders(given == null ? guessed : given, others);
    }

    /** What the store calls metadata, for an object at a path. */
    Map<String, String> metadata(StorePath path) {
        Map<String, String> metadata = new HashMap<>();
        others.forEach((name, value) -> {
            if (name.startsWith(USER) && !name.equals(GIVEN_TYPE)) {
                // Ceph turns an underscore into a hyphen, which no key has.
                String key = name.substring(USER.length());
                String restored = key.replace('-', '_');
                metadata.put(others.containsKey(USER + restored) ? key : restored, HeaderText.decode(value));
            }
        });
        for (String header : MetadataRules.HEADERS) {
            metadata.computeIfAbsent(header, name -> others.get(name.toLowerCase(Locale.ROOT)));
        }
        if (contentType != null && (others.containsKey(GIVEN_TYPE) || !contentType.equals(typeByExtension(path)))) {
            metadata.put(MetadataRules.CONTENT_TYPE, contentType);
        }
        return metadata;
    }

    private static boolean isStorage(String name) {
        return STORAGE.contains(name) || ENCRYPTION_HEADERS.contains(name);
    }

    private static String typeByExtension(StorePath path) {
        return MediaTypes.of(path.toString());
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

    /** Content that was encrypted, or under a KMS key, is not appended to an object that is not. */
    ObjectHeaders encryptedAtLeastAs(ObjectHeaders added) {
        boolean weaker = added.others.containsKey(KMS_KEY)
                ? !others.containsKey(KMS_KEY)
                : added.others.containsKey(ENCRYPTION) && !others.containsKey(ENCRYPTION);
        if (!weaker) {
            return this;
        }
        Map<String, String> all = new HashMap<>(added.others);
        all.keySet().retainAll(ENCRYPTION_HEADERS);
        others.forEach(all::putIfAbsent);
        return new ObjectHeaders(contentType, all);
    }

    /** With the store's encryption and storage class. Content under a KMS key is not moved out from under it. */
    ObjectHeaders storedAs(BucketSettings settings) {
        Map<String, String> all = new HashMap<>(encryptedAs(settings).others);
        if (settings.storageClass() != null) {
            all.put(STORAGE_CLASS, settings.storageClass());
        }
        return new ObjectHeaders(contentType, all);
    }

    ObjectHeaders encryptedAs(BucketSettings settings) {
        String wanted = settings.encryption().header;
        if (wanted == null || (settings.encryption() == Encryption.AES256 && others.containsKey(KMS_KEY))) {
            return this;
        }
        Map<String, String> all = new HashMap<>(others);
        all.put(ENCRYPTION, wanted);
        if (settings.kmsKeyId() != null) {
            all.put(KMS_KEY, settings.kmsKeyId());
        }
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
