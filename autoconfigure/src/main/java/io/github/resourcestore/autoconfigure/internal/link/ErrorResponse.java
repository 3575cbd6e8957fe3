package io.github.resourcestore.autoconfigure.internal.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;

/**
 * Ends a request with an error status. The text goes to an unauthenticated client, so it never holds a storage location
 * or any part of the request.
 */
final class ErrorResponse extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    ErrorResponse(int status, String text) {
        super(text, null, false, false);
        this.status = status;
    }

    /**
     * Writes the response directly. {@code sendError} would go through the application's error page, which may ask for
     * a login.
     */
    void send(HttpServletResponse response) throws IOException {
        response.setStatus(status);
        response.setContentType("text/plain");
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        response.getOutputStream().write((getMessage() + "\n").getBytes(UTF_8));
    }
}
