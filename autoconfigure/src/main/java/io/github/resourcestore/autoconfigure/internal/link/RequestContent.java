package io.github.resourcestore.autoconfigure.internal.link;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * The body of a request. It calls {@code getInputStream} only once, since a filter's wrapper may start from the
 * beginning at each call.
 */
final class RequestContent {

    /** How many bytes of a refused upload are read and discarded even if its link is invalid, or is for fewer bytes. */
    private static final long ALWAYS_DISCARDED = 64L << 20;

    private final HttpServletRequest request;
    private @Nullable InputStream in;
    private long mostDiscarded = ALWAYS_DISCARDED;

    RequestContent(HttpServletRequest request) {
        this.request = request;
    }

    /** Raises the limit of {@link #discardRest} to the size that a valid link allows. */
    void expect(long size) {
        mostDiscarded = Math.max(ALWAYS_DISCARDED, size);
    }

    int read(byte[] buffer) throws IOException {
        if (in == null) {
            in = request.getInputStream();
        }
        return in.read(buffer);
    }

    /**
     * Reads and discards the rest of a refused upload, up to a limit. Most clients send the whole body before they read
     * the reply, and would see only a broken pipe if the server stopped reading.
     */
    void discardRest() {
        if (!request.getMethod().equals("PUT") || request.getContentLengthLong() > mostDiscarded) {
            return;
        }
        byte[] buffer = new byte[32 * 1024];
        try {
            long left = mostDiscarded;
            for (int count = 0; count >= 0 && left >= 0; count = read(buffer)) {
                left -= count;
            }
        } catch (IOException ex) {
            // The client has stopped sending, and may still get the reply.
        }
    }
}
