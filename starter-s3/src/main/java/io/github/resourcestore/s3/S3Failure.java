package io.github.resourcestore.s3;

import java.io.IOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/**
 * A request that failed. The SDK's exception is not kept as a cause when the server replied, because S3 quotes the
 * access key and the signed request in some errors.
 */
final class S3Failure extends IOException {

    private static final long serialVersionUID = 1L;

    /** The HTTP status, or 0 if there was no reply. */
    final int status;

    final String code;

    /** Whether the SDK had already sent the request once, with an outcome that it could not see. */
    final boolean afterLostAttempt;

    private S3Failure(String message, int status, String code, boolean afterLostAttempt, @Nullable Throwable cause) {
        super(message, cause);
        this.status = status;
        this.code = code;
        this.afterLostAttempt = afterLostAttempt;
    }

    static S3Failure of(RuntimeException ex, String bucket) {
        if (!(ex instanceof S3Exception reply)) {
            return new S3Failure(
                    ex instanceof AbortedException
                            ? "the thread was interrupted"
                            : "the request to S3 failed: " + ex.getMessage(),
                    0,
                    "",
                    false,
                    ex);
        }
        String code = reply.awsErrorDetails() == null
                ? ""
                : Objects.requireNonNullElse(reply.awsErrorDetails().errorCode(), "");
        String message = code.equals("NoSuchBucket")
                ? missingBucket(bucket)
                : "S3 answered " + reply.statusCode() + (code.isEmpty() ? "" : " " + code)
                        + (reply.requestId() == null ? "" : " to request " + reply.requestId()) + advice(reply, code);
        return new S3Failure(message, reply.statusCode(), code, hadLostAttempt(reply), null);
    }

    /** The SDK lists earlier attempts as suppressed exceptions. A 503 asks to slow down, and has changed nothing. */
    private static boolean hadLostAttempt(S3Exception reply) {
        long refused = Stream.of(reply.getSuppressed())
                .filter(earlier -> String.valueOf(earlier.getMessage()).contains("Status Code: 503"))
                .count();
        return Objects.requireNonNullElse(reply.numAttempts(), 1) - 1 > refused;
    }

    static String missingBucket(String bucket) {
        return "the bucket '" + bucket + "' does not exist";
    }

    private static String advice(S3Exception reply, String code) {
        if (code.matches("InvalidAccessKeyId|SignatureDoesNotMatch|.*Token.*|Authorization.*")) {
            return ". Check the credentials and resource-store.s3.region";
        }
        String detail =
                reply.awsErrorDetails() == null ? null : reply.awsErrorDetails().errorMessage();
        String said = detail == null ? "" : " (" + detail + ")";
        if (reply.statusCode() == 403) {
            return said
                    + ". Check the credentials and the policy. Without s3:ListBucket, S3 answers 403 for a missing key too";
        }
        if (reply.statusCode() == 301) {
            return said + ". The bucket is in another region; set resource-store.s3.region";
        }
        if (reply.statusCode() == 501 || (code + said).matches("(?is).*(checksum|sha256|trailer|digest).*")) {
            return said
                    + ". If this server rejects the SDK's checksums, set resource-store.s3.checksum-mode=when-required";
        }
        return said;
    }

    /** How a server answers a feature that it lacks. */
    boolean mayBeUnsupported() {
        return status == 400 || status == 501;
    }

    boolean isMissingKey() {
        return status == 404 && (code.isEmpty() || code.equals("NoSuchKey"));
    }
}
