package io.github.resourcestore.test.internal.recording;

import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.test.Operation.Outcome;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Counts the bytes of a read, and stops it at a fault. Like a bad sector, a fault fails every later read too. */
final class CapturedInputStream extends InputStream {

    private final OperationCapture capture;
    private final InputStream in;
    /** How many bytes remain; {@code Long.MAX_VALUE} at first if the size is unknown. No fault fires at the end. */
    private long left;

    private @Nullable IOException failure;

    CapturedInputStream(OperationCapture capture, OpenFile file) {
        this.capture = capture;
        this.in = file.stream();
        this.left = file.size() < 0 ? Long.MAX_VALUE : file.size();
    }

    @Override
    public int read() throws IOException {
        if (left == 0 && failure == null) {
            return capture.step(in::read);
        }
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (failure != null) {
            throw failure;
        }
        try {
            int count = capture.step(() ->
                    in.read(target, offset, left == 0 ? length : (int) Math.min(length, capture.clearAhead())));
            if (count > 0) {
                left -= count;
                capture.count(count);
            }
            return count;
        } catch (IOException ex) {
            failure = ex;
            throw ex;
        }
    }

    @Override
    public byte[] readNBytes(int length) throws IOException {
        if (capture.hasFaults()) {
            return super.readNBytes(length);
        }
        byte[] bytes = capture.step(() -> in.readNBytes(length));
        left -= bytes.length;
        capture.count(bytes.length);
        return bytes;
    }

    @Override
    public long skip(long count) throws IOException {
        long skipped = in.skip(count);
        left -= skipped;
        return skipped;
    }

    @Override
    public int available() throws IOException {
        return in.available();
    }

    @Override
    public void close() throws IOException {
        try {
            in.close();
        } finally {
            capture.close(Outcome.SUCCEEDED);
        }
    }
}
