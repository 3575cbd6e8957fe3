package io.github.resourcestore.s3.internal.client;

import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.awscore.AwsRequestOverrideConfiguration;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.SdkPlugin;

/**
 * The conditional headers of one request.
 *
 * @param sentOnce whether to turn the SDK's retries off, because {@link RetryPolicy} retries the request
 */
public record Precondition(
        @Nullable String ifMatch, @Nullable String ifNoneMatch, boolean sentOnce) {
    public static final Precondition NONE = new Precondition(null, null, false);

    static final SdkPlugin ONCE =
            client -> client.overrideConfiguration(settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry()));

    public void limitRetries(AwsRequestOverrideConfiguration.Builder request) {
        if (sentOnce) {
            request.addPlugin(ONCE);
        }
    }
}
