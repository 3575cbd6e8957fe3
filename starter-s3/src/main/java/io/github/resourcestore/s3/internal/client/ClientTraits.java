package io.github.resourcestore.s3.internal.client;

import java.net.URI;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.core.SdkPlugin;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.http.auth.aws.signer.AwsV4FamilyHttpSigner;
import software.amazon.awssdk.services.s3.DelegatingS3Client;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ServiceClientConfiguration;
import software.amazon.awssdk.services.s3.auth.scheme.S3AuthSchemeProvider;

/**
 * What can be told from a client without a request.
 *
 * @param aws whether it talks to AWS, whose behaviour is documented and need not be tried
 * @param sendsChecksums whether it adds checksums where S3 does not require them
 * @param wrapped whether code other than the SDK's handles the content, and so may change its length
 * @param encrypting whether it is Amazon's client that encrypts, and stores more bytes than the content has
 */
public record ClientTraits(boolean aws, boolean sendsChecksums, boolean wrapped, boolean encrypting) {

    /**
     * Matches only S3's own endpoints. AWS's domain is not enough: anyone's server can stand behind a load balancer or
     * a gateway under that domain, with any name in front.
     */
    private static final Pattern AWS_HOST = Pattern.compile(
            "(?i)((bucket|accesspoint)\\.vpce-[a-z0-9-]+\\.)?"
                    + "s3(-fips|-accelerate|-external-1|-[a-z]+(-[a-z]+)+-\\d)?(\\.dualstack)?(\\.[a-z]+(-[a-z]+)+-\\d)?(\\.vpce)?"
                    + "\\.(amazonaws\\.(com|com\\.cn|eu)|api\\.aws|api\\.amazonwebservices\\.(com\\.cn|eu)"
                    + "|(c2s|csp\\.hci|api\\.aws|api\\.aws\\.hci)\\.ic\\.gov|sc2s\\.sgov\\.gov|api\\.aws\\.scloud|(cloud|api\\.cloud-aws)\\.adc-e\\.uk)");

    /**
     * Turns chunked signing off. Ceph rejects an empty body, and any checksum, that is signed in chunks, while every
     * server accepts a body in one piece.
     */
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

    /** Turns chunked signing off for a request that has a body, unless it goes to AWS. */
    public void prepareBody(AwsRequestOverrideConfiguration.Builder request) {
        if (!aws) {
            request.addPlugin(IN_ONE_PIECE);
        }
    }

    static ClientTraits of(S3Client client) {
        S3ServiceClientConfiguration settings = settingsOf(client);
        boolean wrapped = false;
        boolean encrypting = false;
        for (Object layer = client;
                layer != null;
                layer = layer instanceof DelegatingS3Client outer ? outer.delegate() : null) {
            wrapped |= !isFromSdk(layer);
            encrypting |= layer.getClass().getName().startsWith("software.amazon.encryption.s3.");
        }
        boolean checksums =
                settings == null || settings.requestChecksumCalculation() != RequestChecksumCalculation.WHEN_REQUIRED;
        return new ClientTraits(settings != null && talksToAws(settings), checksums, wrapped, encrypting);
    }

    private static @Nullable S3ServiceClientConfiguration settingsOf(S3Client client) {
        try {
            return client.serviceClientConfiguration();
        } catch (UnsupportedOperationException ex) {
            return null;
        }
    }

    private static boolean talksToAws(S3ServiceClientConfiguration settings) {
        return settings.endpointProvider().map(ClientTraits::isFromSdk).orElse(true)
                && settings.endpointOverride().map(ClientTraits::isAws).orElse(true);
    }

    /** Returns whether the application's wrappers or interceptors can change a request, and so its bucket or key. */
    public static boolean mayRewriteRequests(S3Client client) {
        return !isFromSdk(client)
                || client.serviceClientConfiguration().overrideConfiguration().executionInterceptors().stream()
                        .filter(interceptor -> !isFromSdk(interceptor))
                        .flatMap(interceptor -> Stream.of(interceptor.getClass().getMethods()))
                        .anyMatch(method -> method.getName().matches("modify(Http)?Request")
                                && method.getDeclaringClass() != ExecutionInterceptor.class);
    }

    public static boolean isFromSdk(Object part) {
        return part.getClass().getName().startsWith("software.amazon.awssdk.");
    }

    public static boolean isAws(URI endpoint) {
        return AWS_HOST.matcher(String.valueOf(endpoint.getHost())).matches();
    }
}
