package io.github.resourcestore.s3.internal.client;

import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.util.Objects;
import org.springframework.core.NestedExceptionUtils;
import software.amazon.awssdk.core.exception.AbortedException;
import software.amazon.awssdk.core.exception.ApiCallAttemptTimeoutException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/**
 * A request that failed. The SDK's exception is not kept as a cause when the server replied, because S3 quotes the
 * access key and the signed request in some errors.
 */
public final class S3Failure extends IOException {

    private static final long serialVersionUID = 1L;
    private static final String OF_CREDENTIALS = "InvalidAccessKeyId|SignatureDoesNotMatch|.*Token.*|Authorization.*";

    /** The HTTP status, or 0 if there was no reply. */
    public final int status;

    public final String code;

    /** Whether the same request may well succeed a moment later. */
    public final boolean isTransient;

    /** Whether the server may have carried the request out all the same. */
    public final boolean mayHaveTakenEffect;

    private S3Failure(RuntimeException ex, Throwable root) {
        super(
                ex instanceof AbortedException
                        ? "the thread was interrupted"
                        : "the request to S3 failed: " + (ex instanceof SdkException ? ex.getMessage() : ex),
                ex);
        status = 0;
        code = "";
        isTransient = root instanceof IOException || ex instanceof ApiCallAttemptTimeoutException;
        mayHaveTakenEffect = !(root instanceof ConnectException || root instanceof UnknownHostException);
    }

    private S3Failure(String message, S3Exception reply, String code) {
        super(message);
        this.status = reply.statusCode();
        this.code = code;
        // CompleteMultipartUpload can fail after its status 200 was sent, so the error code counts too.
        boolean serverFault = (status >= 500 && status != 501) || code.equals("InternalError");
        isTransient = serverFault || status == 429 || code.matches("SlowDown|RequestTimeout|RequestTimeTooSkewed");
        mayHaveTakenEffect = serverFault && !changedNothing(reply, code);
    }

    static S3Failure of(RuntimeException ex, String bucket, boolean sendsChecksums, String prefix) {
        if (!(ex instanceof S3Exception reply)) {
            return new S3Failure(ex, NestedExceptionUtils.getMostSpecificCause(ex));
        }
        String code = reply.awsErrorDetails() == null
                ? ""
                : Objects.requireNonNullElse(reply.awsErrorDetails().errorCode(), "");
        String message = code.equals("NoSuchBucket")
                ? missingBucket(bucket)
                : "S3 answered " + reply.statusCode() + (code.isEmpty() ? "" : " " + code)
                        + (reply.requestId() == null ? "" : " to request " + reply.requestId())
                        + advice(reply, code, sendsChecksums, prefix);
        return new S3Failure(message, reply, code);
    }

    /**
     * Returns whether a server error is known to have changed nothing. That holds for S3's own SlowDown, unlike a 503
     * from a proxy in front of S3. It also holds for UnknownError from Ceph (recognized by the form of its request
     * ids), which has no better code for a conditional write that lost a race.
     */
    private static boolean changedNothing(S3Exception reply, String code) {
        return code.equals("SlowDown")
                || (code.equals("UnknownError")
                        && String.valueOf(reply.requestId()).matches("tx\\p{XDigit}{21}-.*"));
    }

    public static IOException unreadable(String fault) {
        return new IOException("the server's reply " + fault + ". Check that the store's s3.endpoint leads to S3");
    }

    static String missingBucket(String bucket) {
        return "the bucket '" + bucket + "' does not exist";
    }

    private static String advice(S3Exception reply, String code, boolean sendsChecksums, String prefix) {
        if (code.matches(OF_CREDENTIALS)) {
            return ". Check the credentials and " + prefix + ".region";
        }
        String detail =
                reply.awsErrorDetails() == null ? null : reply.awsErrorDetails().errorMessage();
        String said = detail == null ? "" : " (" + detail + ")";
        if (reply.statusCode() == 403) {
            return said
                    + ". Check the credentials and the policy. Without s3:ListBucket, S3 answers 403 for a missing key too";
        }
        if (reply.statusCode() == 301) {
            return said + ". The bucket is in another region; set " + prefix + ".region";
        }
        if (sendsChecksums
                && (reply.statusCode() == 501 || (code + said).matches("(?is).*(checksum|sha256|trailer|digest).*"))) {
            return said + ". If this server rejects the SDK's checksums, set " + prefix
                    + ".checksum-mode=when-required";
        }
        return said;
    }

    /** Returns whether the status is one with which servers answer a feature that they lack. */
    public boolean mayBeUnsupported() {
        return status == 400 || status == 501;
    }

    /**
     * Returns whether an access policy forbids the request. A bare 403 counts, as a reply to HEAD has no error code.
     */
    public boolean isDenied() {
        return (status == 403 && (code.isEmpty() || code.matches("AccessDenied.*|Forbidden")))
                || code.startsWith("KMS.AccessDenied");
    }

    /** Returns whether the request is denied or unsupported, so that it will never succeed despite good credentials. */
    public boolean isTurnedDown() {
        return isDenied() || ((mayBeUnsupported() || status == 405) && !isTransient && !code.matches(OF_CREDENTIALS));
    }

    /**
     * Returns whether a condition failed. Some servers answer {@code If-None-Match} on a write with 304, as on a read.
     */
    public boolean isFailedCondition() {
        return status == 412 || status == 304;
    }

    /** Returns whether the wait for a pooled connection timed out. Each HTTP client has its own exception for that. */
    public boolean isPoolTimeout() {
        String cause =
                NestedExceptionUtils.getMostSpecificCause(this).getClass().getSimpleName();
        return cause.matches("Connection(Pool|Request)TimeoutException|DeadlineTimeoutException");
    }

    /** Whether the request might succeed on a thread that has the caller's credentials or tenant. */
    public boolean mayDependOnThread() {
        return !isTransient && (status == 0 || status == 401 || status == 403 || status == 404);
    }

    public boolean isMissingKey() {
        return status == 404 && (code.isEmpty() || code.equals("NoSuchKey"));
    }
}
