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
 * The store's own retries, of a conditional request and of a whole write. Other requests are left to the SDK's retries.
 * The two kinds do not multiply: a request that runs out of attempts ends its write, and a request that loses a race is
 * not itself repeated.
 */
public final class RetryPolicy {
    private static final int FOR_A_REQUEST = 4;
    private static final int FOR_A_WRITE = 5;
    private static final int FOR_AN_APPEND = 50;

    private RetryPolicy() {}

    /**
     * Sends a conditional request, and repeats it after transient failures.
     *
     * <p>After an attempt whose outcome is unknown, a refusal may mean that this very attempt took effect. Reported as
     * a conflict, the change would be retried and applied twice. So any failure is then a plain {@link IOException}
     * that says that the outcome is unknown.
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
     * Runs a whole write, and repeats it a limited number of times while S3 reports a race with another write (409).
     *
     * @param appending whether the condition is the store's own, for an append, so that a failed condition is a race
     *     too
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
