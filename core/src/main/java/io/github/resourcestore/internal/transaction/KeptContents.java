package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.internal.Spool;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicInteger;

/** The old content that one transaction keeps aside: up to 256 KB in memory, and the rest in one temporary file. */
final class KeptContents {
    private final Spool spool = new Spool(256 * 1024);

    /**
     * A reference count: one for the transaction, and one for each {@code Content}. Another transaction can take over a
     * {@code Content}, and outlive this one.
     */
    private final AtomicInteger users = new AtomicInteger(1);

    /** Copies a stream into the spool. Only one thread at a time may call this. */
    Content keep(InputStream in) throws IOException {
        long from = spool.size();
        Spool.pour(in, spool::write);
        users.incrementAndGet();
        return new Content(this, from, spool.size());
    }

    void release() {
        if (users.decrementAndGet() == 0) {
            spool.close();
        }
    }

    /** The old content of one file, as a range of the spool. It must be released exactly once. */
    record Content(KeptContents owner, long from, long to) {

        void writeTo(PendingWrite write) throws IOException {
            Spool.pour(owner.spool.open(from, to), write::write);
        }

        void release() {
            owner.release();
        }
    }
}
