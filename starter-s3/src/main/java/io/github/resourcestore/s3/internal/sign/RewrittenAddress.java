package io.github.resourcestore.s3.internal.sign;

import java.net.URI;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import software.amazon.awssdk.core.SdkPlugin;
import software.amazon.awssdk.core.exception.NonRetryableException;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.core.sync.ResponseTransformer;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;

/**
 * The address to which a client really sends a read, after the application's interceptors and wrappers have changed it,
 * for example by putting a tenant before each key. Signing bypasses them, so it has to be told this address.
 *
 * @param encodedPath the path of the request's URL
 */
public record RewrittenAddress(String bucket, String key, String host, String encodedPath) {

    /** Finds the address by starting a GET, and stopping it just before it is sent. */
    static RewrittenAddress of(S3Client client, String bucket, String key) {
        AtomicReference<@Nullable RewrittenAddress> seen = new AtomicReference<>();
        ExecutionInterceptor stopper = new ExecutionInterceptor() {
            @Override
            public void beforeTransmission(Context.BeforeTransmission context, ExecutionAttributes attributes) {
                if (context.request() instanceof GetObjectRequest read) {
                    SdkHttpRequest http = context.httpRequest();
                    seen.set(new RewrittenAddress(read.bucket(), read.key(), http.host(), http.encodedPath()));
                    throw NonRetryableException.create("The read was only begun to learn its address");
                }
            }
        };
        SdkPlugin plugin =
                settings -> settings.overrideConfiguration(options -> options.addExecutionInterceptor(stopper));
        var read = GetObjectRequest.builder().bucket(bucket).key(key).range("bytes=0-0");
        read.overrideConfiguration(options -> options.addPlugin(plugin));
        try {
            client.getObject(read.build(), ResponseTransformer.toBytes());
        } catch (RuntimeException ex) {
            if (seen.get() == null) {
                throw ex;
            }
        }
        String problem = "the S3Client does not show where it sends a read, so a link could lead elsewhere";
        return Optional.ofNullable(seen.get()).orElseThrow(() -> SdkClientException.create(problem));
    }

    /**
     * Returns whether a signed URL leads to this address. The paths are compared without their endpoints' own paths.
     * The hosts may differ, as with a proxy, but if the URL's host names the bucket, this host must too.
     */
    public boolean isNamedBy(URI url, @Nullable URI urlEndpoint, @Nullable URI clientEndpoint) {
        return (!url.getHost().startsWith(bucket + ".") || host.startsWith(bucket + "."))
                && below(urlEndpoint, url.getRawPath()).equals(below(clientEndpoint, encodedPath));
    }

    private static String below(@Nullable URI endpoint, String path) {
        String start = endpoint == null ? "" : StringUtils.trimTrailingCharacter(endpoint.getRawPath(), '/');
        return path.startsWith(start) ? path.substring(start.length()) : path;
    }
}
