package io.github.resourcestore.s3.internal.write;

import io.github.resourcestore.internal.IoFunction;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.S3Failure;
import io.github.resourcestore.s3.internal.client.StoredObject;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Decides whether a copy or an append keeps an object's tags and encryption, each of which needs extra permissions. If
 * the change is denied, it is made again without them, with a warning.
 */
final class InheritedSettings {

    private final Bucket bucket;
    private final boolean keepsTags;
    private final boolean keepsEncryption;
    private boolean metTags;
    private boolean metEncryption;

    private InheritedSettings(Bucket bucket, boolean keepsTags, boolean keepsEncryption) {
        this.bucket = bucket;
        this.keepsTags = keepsTags;
        this.keepsEncryption = keepsEncryption;
    }

    /**
     * Runs a change with tags and encryption, and if that is denied, with fewer of them. Running it again is safe,
     * because a denied request has changed nothing.
     */
    static <T> T attempt(Bucket bucket, IoFunction<InheritedSettings, T> change) throws IOException {
        InheritedSettings all = new InheritedSettings(bucket, true, true);
        try {
            return change.apply(all);
        } catch (S3Failure denial) {
            for (InheritedSettings less : denial.isDenied() ? all.lesser() : List.<InheritedSettings>of()) {
                try {
                    T result = change.apply(less);
                    less.warn();
                    return result;
                } catch (S3Failure ex) {
                    if (!ex.isTurnedDown()) {
                        throw ex;
                    }
                }
            }
            throw denial;
        }
    }

    /** Returns the fallbacks to try, in order. They leave out only settings that the object turned out to have. */
    private List<InheritedSettings> lesser() {
        return Stream.of(
                        new InheritedSettings(bucket, false, true),
                        new InheritedSettings(bucket, true, false),
                        new InheritedSettings(bucket, false, false))
                .filter(less -> (less.keepsTags || metTags) && (less.keepsEncryption || metEncryption))
                .toList();
    }

    private void warn() {
        if (!keepsTags) {
            bucket.warnOnce("a copy, move or append has dropped an object's tags. To keep them, allow"
                    + " s3:GetObjectTagging and s3:PutObjectTagging");
        }
        if (!keepsEncryption) {
            bucket.warnOnce("a copy, move or append could not keep an object's encryption key, and has encrypted the"
                    + " result as new files are. To keep the key, allow kms:GenerateDataKey on it");
        }
    }

    /** Returns the object without the settings that this attempt leaves out, and notes which settings it has. */
    StoredObject from(StoredObject object) throws IOException {
        Map<String, String> headers = new HashMap<>(object.headers());
        // AWS encrypts every object by default. Another server may not, so there the fallback for a KMS key is to ask
        // for the server's own key.
        boolean aws = bucket.client().aws();
        boolean encrypted = headers.containsKey(aws ? ObjectHeaders.ENCRYPTION : ObjectHeaders.KMS_KEY);
        metTags |= object.isTagged();
        metEncryption |= encrypted;
        if (!keepsTags) {
            headers.remove(StoredObject.TAG_COUNT);
        }
        if (!keepsEncryption && encrypted) {
            headers.keySet().removeAll(ObjectHeaders.ENCRYPTION_HEADERS);
            if (!aws) {
                headers.put(ObjectHeaders.ENCRYPTION, "AES256");
            }
        }
        return new StoredObject(object.path(), object.info(), headers);
    }
}
