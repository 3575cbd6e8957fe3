package io.github.resourcestore.s3.internal.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.HeaderText;
import io.github.resourcestore.internal.MediaTypes;
import io.github.resourcestore.internal.MetadataRules;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.services.s3.model.Tag;
import software.amazon.awssdk.utils.http.SdkHttpUtils;

/**
 * The headers that hold everything about an object but its content. S3 drops each of them that a rewrite does not send
 * again.
 *
 * @param others all headers but the content type, by lower-case name
 */
public record ObjectHeaders(@Nullable String contentType, Map<String, String> others) {

    public static final String ENCRYPTION = "x-amz-server-side-encryption";
    public static final String KMS_KEY = ENCRYPTION + "-aws-kms-key-id";
    public static final Set<String> ENCRYPTION_HEADERS =
            Set.of(ENCRYPTION, KMS_KEY, ENCRYPTION + "-bucket-key-enabled");

    private static final String STORAGE_CLASS = "x-amz-storage-class";

    /** Headers that even a copy which keeps the metadata drops, as it does the encryption headers. */
    private static final Set<String> STORAGE = Set.of(STORAGE_CLASS, "x-amz-website-redirect-location");

    private static final Set<String> CONTENT =
            Set.of("cache-control", "content-disposition", "content-encoding", "content-language", "expires");
    private static final String TAGS = "x-amz-tagging";
    private static final String USER = "x-amz-meta-";

    /** Marks a content type as given by the caller, where it would otherwise look like a default. */
    private static final String GIVEN_TYPE = USER + MetadataRules.GIVEN_TYPE_MARK;

    public static ObjectHeaders forNew(StorePath path) {
        return new ObjectHeaders(MediaTypes.of(path.toString()), Map.of());
    }

    /**
     * Returns the headers with which an object's content is written to {@code path}, without its tags. A content type
     * that was only guessed from the old extension is guessed again from the new one.
     */
    public static ObjectHeaders of(StoredObject object, StorePath path) {
        Map<String, String> kept = new HashMap<>();
        object.headers().forEach((name, value) -> {
            if (name.startsWith(USER) || CONTENT.contains(name) || isStorage(name)) {
                kept.put(name, inAscii(name, value));
            }
        });
        // Drop an archive class: the source had to be restored to be read, and a copy in that class would be
        // unreadable.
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

    /** Returns these headers with the metadata that {@code mode} sets, for a new or a rewritten object. */
    public ObjectHeaders with(WriteMode mode, StorePath path) {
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

    /**
     * Returns whether a content type looks like a default. Every object has a type, so "none given" appears as the
     * extension's type, the type that version 0.2.0 gave that extension, or S3's own default.
     */
    private static boolean passesForNone(@Nullable String type, StorePath path) {
        return type == null || type.equals("binary/octet-stream") || MediaTypes.isOrWasOf(path.toString(), type);
    }

    /**
     * Builds headers with the given type, or with the extension's if it is null. A given type that looks like a default
     * is marked with {@link #GIVEN_TYPE}.
     */
    private static ObjectHeaders typed(@Nullable String given, StorePath path, Map<String, String> others) {

        others.compute(GIVEN_TYPE, (name, old) -> given != null && passesForNone(given, path) ? "1" : null);
        return new ObjectHeaders(given == null ? MediaTypes.of(path.toString()) : given, others);
    }

    /** Converts these headers to the store's metadata, for an object at {@code path}. */
    public Map<String, String> metadata(StorePath path) {
        Map<String, String> metadata = new HashMap<>();
        others.forEach((name, value) -> {
            if (name.startsWith(USER) && !name.equals(GIVEN_TYPE)) {
                // Ceph turns underscores into hyphens. The store's keys have no hyphens, so turn them back.
                String key = name.substring(USER.length());
                String restored = key.replace('-', '_');
                metadata.put(others.containsKey(USER + restored) ? key : restored, HeaderText.decode(value));
            }
        });
        for (String header : MetadataRules.HEADERS) {
            metadata.computeIfAbsent(header, name -> others.get(name.toLowerCase(Locale.ROOT)));
        }
        String guessed = MediaTypes.of(path.toString());
        if (contentType != null && (others.containsKey(GIVEN_TYPE) || !contentType.equals(guessed))) {
            metadata.put(MetadataRules.CONTENT_TYPE, contentType);
        }
        return metadata;
    }

    private static boolean isStorage(String name) {
        return STORAGE.contains(name) || ENCRYPTION_HEADERS.contains(name);
    }

    /**
     * Encodes a header's value as ASCII, since the SDK cannot sign other bytes. User metadata gets the RFC 2047 form in
     * which AWS itself returns such a value, and other headers are percent-encoded.
     */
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

    ObjectHeaders withTags(List<Tag> tags) {
        StringJoiner query = new StringJoiner("&");
        tags.forEach(tag -> query.add(SdkHttpUtils.urlEncode(tag.key()) + "=" + SdkHttpUtils.urlEncode(tag.value())));
        return with(TAGS, query.toString());
    }

    /** Returns a copy with the header set. A null value leaves the header as it is. */
    private ObjectHeaders with(String name, @Nullable String value) {
        Map<String, String> all = new HashMap<>(others);
        all.compute(name, (key, old) -> value != null ? value : old);
        return new ObjectHeaders(contentType, all);
    }

    public boolean hasTags() {
        return others.containsKey(TAGS);
    }

    /**
     * Returns these headers with the encryption of {@code added} if that is stronger. An append thus never leaves
     * encrypted content unencrypted, or content that had a KMS key without one.
     */
    public ObjectHeaders encryptedAtLeastAs(ObjectHeaders added) {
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

    /** Applies the store's encryption, as {@link #encryptedAs} does, and its storage class. */
    public ObjectHeaders storedAs(BucketSettings settings) {
        return encryptedAs(settings).with(STORAGE_CLASS, settings.storageClass());
    }

    /** Applies the store's encryption, except that content under a KMS key is never downgraded to AES256. */
    public ObjectHeaders encryptedAs(BucketSettings settings) {
        String wanted = switch (settings.encryption()) {
            case BUCKET_DEFAULT -> null;
            case AES256 -> "AES256";
            case AWS_KMS -> "aws:kms";
            case AWS_KMS_DSSE -> "aws:kms:dsse";
        };
        boolean weaker = settings.encryption() == Encryption.AES256 && others.containsKey(KMS_KEY);
        return wanted == null || weaker ? this : with(ENCRYPTION, wanted).with(KMS_KEY, settings.kmsKeyId());
    }

    /** Returns only the storage and encryption headers, which even a copy that keeps the metadata must send. */
    public ObjectHeaders storageOnly() {
        Map<String, String> storage = new HashMap<>(others);
        storage.keySet().removeIf(name -> !isStorage(name));
        return new ObjectHeaders(null, storage);
    }

    public void addTo(AwsRequestOverrideConfiguration.Builder request) {
        others.forEach(request::putHeader);
    }
}
