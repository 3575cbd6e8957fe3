package io.github.resourcestore.s3;

import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * Sends a conditional request until it gets a final reply. After an attempt whose outcome is unknown, a refusal may be
 * the request losing to itself. As a conflict, that would be retried and applied twice.
 */
final class Attempts {

    private static final int MOST = 4;

    private Attempts() {}

    /** The request must have {@link RequestOptions#ONCE}. */
    static <T> T send(Bucket bucket, Function<S3Client, T> request) throws IOException {
        boolean unknown = false;
        for (int attempt = 1; ; attempt++) {
            try {
                return bucket.send(request);
            } catch (S3Failure ex) {
                unknown |= ex.mayHaveTakenEffect;
                if (!ex.isPassing || attempt == MOST) {
                    throw unknown
                            ? new IOException(
                                    "S3's reply was lost, so the change may or may not have taken effect: "
                                            + ex.getMessage(),
                                    ex)
                            : ex;
                }
                backOff(attempt + 3);
            }
        }
    }

    static void backOff(int attempt) {
        long longest = TimeUnit.MILLISECONDS.toNanos(5L << Math.min(attempt, 6));
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(longest));
    }
}
