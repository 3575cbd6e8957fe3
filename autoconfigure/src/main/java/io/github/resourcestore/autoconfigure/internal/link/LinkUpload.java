package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.internal.Options;
import io.github.resourcestore.internal.link.Link;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Streams a request's body into a file, and commits it only if it has exactly the signed size. */
final class LinkUpload {
    private final ResourceStore store;
    private final Link link;

    LinkUpload(ResourceStore store, Link link) {
        this.store = store;
        this.link = link;
    }

    void receive(HttpServletRequest request, HttpServletResponse response) throws Refusal {
        for (Map.Entry<String, String> header : link.headers().entrySet()) {
            if (!essence(request.getHeader(header.getKey())).equalsIgnoreCase(essence(header.getValue()))) {
                throw new Refusal(403, "Send the headers that came with the link: " + header.getKey() + " differs.");
            }
        }
        if (request.getContentLengthLong() >= 0) {
            requireSize(request.getContentLengthLong());
        }
        try {
            ResourceInfo written = store.write(
                    link.path(),
                    out -> copy(request, out),
                    link.mode().options().toArray(WriteOption[]::new));
            response.setHeader(HttpHeaders.ETAG, "\"" + written.version() + "\"");
        } catch (BadBody ex) {
            throw ex.refusal;
        } catch (ResourceConflictException ex) {
            throw Options.areUnconditional(link.mode().options())
                    ? new Refusal(409, "The name is taken by a folder, or lies below a file.")
                    : new Refusal(412, link.mode().createsNew() ? "The name is taken." : "The file has changed.");
        }
    }

    /** Filters and clients add a charset. */
    private static String essence(@Nullable String header) {
        return header == null ? "" : header.replaceFirst("(?s);.*", "").strip();
    }

    private void requireSize(long size) throws Refusal {
        if (size != link.size()) {
            throw new Refusal(size > link.size() ? 413 : 400, "The link is for exactly " + link.size() + " bytes.");
        }
    }

    private void copy(HttpServletRequest request, OutputStream out) throws IOException {
        byte[] buffer = new byte[32 * 1024];
        long total = 0;
        try {
            for (int count = read(request, buffer); count >= 0; count = read(request, buffer)) {
                total += count;
                if (total > link.size()) {
                    break;
                }
                out.write(buffer, 0, count);
            }
            requireSize(total);
        } catch (Refusal refusal) {
            throw new BadBody(refusal);
        }
    }

    private static int read(HttpServletRequest request, byte[] buffer) throws Refusal {
        try {
            return request.getInputStream().read(buffer);
        } catch (IOException ex) {
            throw new Refusal(400, "The upload broke off.");
        }
    }

    /** Carries a refusal out of the store's handler, which aborts the write. */
    private static final class BadBody extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final Refusal refusal;

        BadBody(Refusal refusal) {
            this.refusal = refusal;
        }
    }
}
