package io.github.resourcestore.s3;

import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.SdkPlugin;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4FamilyHttpSigner;
import software.amazon.awssdk.services.s3.S3ServiceClientConfiguration;
import software.amazon.awssdk.services.s3.auth.scheme.S3AuthSchemeProvider;

/** Settings of one request, which work on an application's own client too. */
final class RequestOptions {

    /** A request that must not be repeated blindly. {@link Attempts} repeats it, and knows what each reply was. */
    static final SdkPlugin ONCE =
            client -> client.overrideConfiguration(settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry()));

    /** Ceph rejects an empty body, and any checksum, that is signed in chunks. Every server takes a body in one piece. */
    private static final SdkPlugin IN_ONE_PIECE = client -> {
        if (client instanceof S3ServiceClientConfiguration.Builder s3) {
            S3AuthSchemeProvider usual = s3.authSchemeProvider();
            s3.authSchemeProvider(request -> usual.resolveAuthScheme(request).stream()
                    .map(scheme -> scheme.toBuilder()
                            .putSignerProperty(AwsV4FamilyHttpSigner.CHUNK_ENCODING_ENABLED, false)
                            .build())
                    .toList());
        }
    };

    private RequestOptions() {}

    /** For a request that has a body. */
    static void forBody(AwsRequestOverrideConfiguration.Builder request, ClientTraits client) {
        if (!client.aws()) {
            request.addPlugin(IN_ONE_PIECE);
        }
    }
}
