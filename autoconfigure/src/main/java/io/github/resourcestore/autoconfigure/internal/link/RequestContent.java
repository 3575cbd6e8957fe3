package io.github.resourcestore.autoconfigure.internal.link;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The body of a request. Its stream is asked for once, since a filter's may start afresh at each call. */
final class RequestContent {

    /** So much of a refused upload is read even if its link is not valid, or is for less. */
    private static final long ALWAYS_DISCARDED = 64L << 20;

    private final HttpServletRequest request;
    private @Nullable InputStream in;
    private long mostDiscarded = ALWAYS_DISCARDED;

    RequestContent(HttpServletRequest request) {
        this.request = request;
    }

    /** The size that a valid link allows. */
    void expect(long size) {
        mostDiscarded = Math.max(ALWAYS_DISCARDED, size);
    }

    int read(byte[] buffer) throws IOException {
        if (in == null) {
            in = request.getInputStream();
        }
        return in.read(buffer);
    }

    /** Most clients send all before they read a reply, and see only a broken pipe if the server stops listening. */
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
