package io.github.resourcestore.s3.internal.sign;

import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.s3.internal.capability.ConditionSupport;
import io.github.resourcestore.s3.internal.capability.ServerCapabilities;
import io.github.resourcestore.s3.internal.client.Bucket;
import io.github.resourcestore.s3.internal.client.ClientTraits;
import io.github.resourcestore.s3.internal.client.ObjectHeaders;
import io.github.resourcestore.s3.internal.client.WriteCondition;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.presigner.PresignedRequest;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3Configuration;
import software.amazon.awssdk.services.s3.S3ServiceClientConfiguration;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Signs requests that go straight to S3, with the client's address, region and credentials. */
public final class RequestSigner {
    private final Bucket bucket;
    private final ServerCapabilities server;

    /** Never closed: it holds nothing but the client's credentials provider, which would be closed with it. */
    private volatile @Nullable S3Presigner presigner;

    public RequestSigner(Bucket bucket, ServerCapabilities server) {
        this.bucket = bucket;
        this.server = server;
    }

    public SignedRequest download(StorePath path, Duration validFor, @Nullable String contentDisposition)
            throws IOException {
        return sign(path, (signer, name, key) -> {
            var get = GetObjectRequest.builder().bucket(name).key(key);
            get.responseContentDisposition(contentDisposition);
            return signer.presignGetObject(
                    signed -> signed.signatureDuration(validFor).getObjectRequest(get.build()));
        });
    }

    /** Signs a download as if at {@code signedAt}. */
    public SignedRequest downloadAt(StorePath path, Instant signedAt, Duration validFor) throws IOException {
        SignedRequest now = download(path, validFor, null);
        URI uri = bucket.send(client -> BackdatedUrl.of(
                now, signedAt, validFor, client.serviceClientConfiguration().credentialsProvider()));
        return SignedRequest.of(now.method(), uri, now.headers(), now.path(), signedAt.plus(validFor));
    }

    public SignedRequest upload(StorePath path, Duration validFor, long size, WriteMode mode) throws IOException {
        WriteCondition condition = WriteCondition.of(path, mode);
        ConditionSupport enforcement = condition.isNone() ? ConditionSupport.NONE : server.triedOnPut(path);
        if (!enforcement.covers(condition)) {
            throw new IOException(
                    "this S3 server does not enforce the condition on PutObject in this bucket, and the store"
                            + " does not see a signed upload, so it cannot check in its place");
        }
        String version = condition.version();
        String ifMatch = version == null ? null : enforcement.ifMatch().apply(version);
        ObjectHeaders headers = ObjectHeaders.forNew(path).with(mode, path).storedAs(bucket.settings);
        return sign(path, (signer, name, key) -> {
            var put = PutObjectRequest.builder().bucket(name).key(key).contentLength(size);
            put.ifMatch(ifMatch).ifNoneMatch(condition.missing() ? "*" : null);
            put.contentType(headers.contentType()).overrideConfiguration(headers::addTo);
            return signer.presignPutObject(
                    signed -> signed.signatureDuration(validFor).putObjectRequest(put.build()));
        });
    }

    private SignedRequest sign(StorePath path, Signing signing) throws IOException {
        String key = bucket.key(path);
        if (bucket.client().encrypting()) {
            throw new IOException("the S3Client encrypts, and a signed request would bypass it");
        }
        PresignedRequest signed = bucket.send(client -> signLikeARead(client, key, signing));
        Map<String, String> headers = new HashMap<>();
        signed.signedHeaders().forEach((name, values) -> {
            if (!name.equalsIgnoreCase("Host") && !name.equalsIgnoreCase("Content-Length")) {
                headers.put(name, String.join(",", values));
            }
        });
        SdkHttpRequest http = signed.httpRequest();
        return SignedRequest.of(http.method().name(), http.getUri(), headers, path.toString(), signed.expiration());
    }

    /** Signs a request for the bucket and key that a read of {@code key} through this client would reach. */
    private PresignedRequest signLikeARead(S3Client client, String key, Signing signing) {
        S3Presigner signer = presignerFor(client);
        PresignedRequest plain = signing.sign(signer, bucket.name, key);
        if (!ClientTraits.mayRewriteRequests(client)) {
            return plain;
        }
        RewrittenAddress read = RewrittenAddress.of(client, bucket.name, key);
        URI own = client.serviceClientConfiguration().endpointOverride().orElse(null);
        URI shown = bucket.settings.publicEndpoint() != null ? bucket.settings.publicEndpoint() : own;
        // An interceptor that is registered for the whole class path has already rewritten the plain signed request.
        if (read.bucket().equals(bucket.name)
                && read.isNamedBy(plain.httpRequest().getUri(), shown, own)) {
            return plain;
        }
        PresignedRequest rewritten = signing.sign(signer, read.bucket(), read.key());
        if (!read.isNamedBy(rewritten.httpRequest().getUri(), shown, own)) {
            throw SdkClientException.create(
                    "the S3Client changes the URL of each request, so a link would lead to another object than a read");
        }
        return rewritten;
    }

    private S3Presigner presignerFor(S3Client client) {
        S3Presigner known = presigner;
        if (known == null) {
            S3ServiceClientConfiguration settings = client.serviceClientConfiguration();
            S3Presigner.Builder builder = S3Presigner.builder().region(settings.region());
            builder.credentialsProvider(settings.credentialsProvider());
            boolean needsSession = bucket.isDirectoryBucket() && bucket.settings.publicEndpoint() == null;
            known = (needsSession ? builder.s3Client(client) : addressedLike(client, builder)).build();
            presigner = known;
        }
        return known;
    }

    /**
     * Makes the presigner address objects as the client does. A client does not expose whether it uses path style,
     * acceleration or dual stack, so these are taken from the URL that it gives a sample object.
     */
    private S3Presigner.Builder addressedLike(S3Client client, S3Presigner.Builder builder) {
        URI given = bucket.settings.publicEndpoint();
        var provider = client.serviceClientConfiguration().endpointProvider();
        if (given == null && !provider.map(ClientTraits::isFromSdk).orElse(true)) {
            throw SdkClientException.create(
                    "the S3Client has an endpoint provider of its own. Set the store's s3.public-endpoint");
        }
        String url = client.utilities()
                .getUrl(object -> object.bucket(bucket.name).key("k"))
                .toString();
        String inPath = "/" + bucket.name + "/k";
        boolean pathStyle = url.endsWith(inPath);
        String endpoint = pathStyle
                ? url.substring(0, url.length() - inPath.length())
                : url.substring(0, url.length() - "/k".length()).replace("://" + bucket.name + ".", "://");
        // The endpoint is complete, so dual-stack and FIPS settings from the environment must not change it.
        builder.endpointOverride(given != null ? given : URI.create(endpoint));
        var style = S3Configuration.builder().pathStyleAccessEnabled(pathStyle);
        return builder.dualstackEnabled(false).fipsEnabled(false).serviceConfiguration(style.build());
    }

    private interface Signing {

        PresignedRequest sign(S3Presigner signer, String bucket, String key);
    }
}
