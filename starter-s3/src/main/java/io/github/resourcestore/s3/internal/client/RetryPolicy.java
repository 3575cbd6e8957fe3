package io.github.resourcestore.s3.internal.client;

import io.github.resourcestore.internal.IoSupplier;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * All that the store repeats; other requests are left to the SDK's retries. The two kinds do not multiply: a request
 * that runs out of attempts ends its write, and a lost race is a final reply to its request.
 */
public final class RetryPolicy {
    private static final int FOR_A_REQUEST = 4;
    private static final int FOR_A_WRITE = 5;
    private static final int FOR_AN_APPEND = 50;

    private RetryPolicy() {}

    /**
     * Sends a conditional request until it gets a final reply. After an attempt whose outcome is unknown, a refusal may
     * be the request losing to itself. As a conflict, that would be retried and applied twice.
     */
    public static <T> T sendConditional(Bucket bucket, Function<S3Client, T> request) throws IOException {
        boolean unknown = false;
        for (int attempt = 1; ; attempt++) {
            try {
                return bucket.send(request);
            } catch (S3Failure ex) {
                unknown |= ex.mayHaveTakenEffect;
                if (!ex.isTransient || attempt == FOR_A_REQUEST) {
                    String doubt = "S3's reply was lost, so the change may or may not have taken effect: ";
                    throw unknown ? new IOException(doubt + ex.getMessage(), ex) : ex;
                }
                backOff(attempt + 3);
            }
        }
    }

    /**
     * Runs a whole write again while S3 says that it raced with another.
     *
     * @param appending whether its condition is the store's own, so that a conflict is such a race too
     */
    public static <T> T whileRacing(boolean appending, IoSupplier<T> write) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return write.get();
            } catch (S3Failure | FileAlreadyExistsException ex) {
                boolean raced = ex instanceof S3Failure reply ? reply.status == 409 : appending;
                if (!raced || (!appending && attempt == FOR_A_WRITE)) {
                    throw ex;
                }
                if (attempt == FOR_AN_APPEND) {
                    String reason =
                            "other writers changed the file during each of %d attempts to append; nothing was appended";
                    throw new IOException(reason.formatted(attempt), ex);
                }
                backOff(attempt);
            }
        }
    }

    private static void backOff(int attempt) {
        long longest = TimeUnit.MILLISECONDS.toNanos(5L << Math.min(attempt, 6));
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(longest));
    }
}
