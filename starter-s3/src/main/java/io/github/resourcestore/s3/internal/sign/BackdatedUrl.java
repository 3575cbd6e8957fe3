package io.github.resourcestore.s3.internal.sign;

import io.github.resourcestore.SignedRequest;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4FamilyHttpSigner;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4HttpSigner;
import software.amazon.awssdk.http.auth.spi.signer.HttpSigner;
import software.amazon.awssdk.identity.spi.AwsCredentialsIdentity;
import software.amazon.awssdk.identity.spi.IdentityProvider;
import software.amazon.awssdk.utils.CompletableFutureUtils;

/**
 * Signs a download URL as of a given time. The SDK's presigner has no setting for its clock, so its URL only supplies
 * the address, the region and the service, and is then signed again with a fixed clock.
 */
final class BackdatedUrl {
    private static final List<String> OF_THE_SIGNATURE = List.of(
            "X-Amz-Algorithm",
            "X-Amz-Credential",
            "X-Amz-Date",
            "X-Amz-Expires",
            "X-Amz-Security-Token",
            "X-Amz-Signature",
            "X-Amz-SignedHeaders");

    private BackdatedUrl() {}

    static URI of(
            SignedRequest download,
            Instant signedAt,
            Duration validFor,
            IdentityProvider<? extends AwsCredentialsIdentity> credentials) {
        SdkHttpRequest presigned = SdkHttpRequest.builder()
                .method(SdkHttpMethod.GET)
                .uri(download.uri())
                .build();
        if (!presigned.firstMatchingRawQueryParameter("X-Amz-Algorithm").equals(Optional.of("AWS4-HMAC-SHA256"))
                || presigned.rawQueryParameters().containsKey("X-Amz-S3session-Token")) {
            throw SdkClientException.create(
                    "the links of a directory bucket or a multi-region access point differ at each signing. Use signDownload");
        }
        // The scope is key/date/region/service/aws4_request.
        String[] scope = presigned
                .firstMatchingRawQueryParameter("X-Amz-Credential")
                .orElseThrow()
                .split("/", -1);
        SdkHttpRequest.Builder bare = presigned.toBuilder();
        OF_THE_SIGNATURE.forEach(bare::removeQueryParameter);
        download.headers().forEach(bare::putHeader);
        AwsCredentialsIdentity identity = CompletableFutureUtils.joinLikeSync(credentials.resolveIdentity());
        return AwsV4HttpSigner.create()
                .sign(request -> request.identity(identity)
                        .request(bare.build())
                        .putProperty(HttpSigner.SIGNING_CLOCK, Clock.fixed(signedAt, ZoneOffset.UTC))
                        .putProperty(AwsV4HttpSigner.REGION_NAME, scope[scope.length - 3])
                        .putProperty(AwsV4FamilyHttpSigner.SERVICE_SIGNING_NAME, scope[scope.length - 2])
                        .putProperty(
                                AwsV4FamilyHttpSigner.AUTH_LOCATION, AwsV4FamilyHttpSigner.AuthLocation.QUERY_STRING)
                        .putProperty(AwsV4FamilyHttpSigner.EXPIRATION_DURATION, validFor)
                        .putProperty(AwsV4FamilyHttpSigner.PAYLOAD_SIGNING_ENABLED, false)
                        .putProperty(AwsV4FamilyHttpSigner.DOUBLE_URL_ENCODE, false)
                        .putProperty(AwsV4FamilyHttpSigner.NORMALIZE_PATH, false))
                .request()
                .getUri();
    }
}
