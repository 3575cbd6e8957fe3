package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.internal.DownloadHeaders;
import io.github.resourcestore.internal.MediaTypes;
import io.github.resourcestore.internal.MetadataRules;
import io.github.resourcestore.internal.WriteOptions;
import io.github.resourcestore.internal.link.Link;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Streams a request's body into a file, and commits it only if it has exactly the signed size. */
record LinkUpload(ResourceStore store, Link link) {

    void receive(HttpServletRequest request, RequestContent body, HttpServletResponse response) {
        for (Map.Entry<String, String> header : link.headers().entrySet()) {
            String sent = essence(request.getHeader(header.getKey()));
            if (!sent.equalsIgnoreCase(essence(header.getValue())) && !isTypeOfAnOlderLink(header.getKey(), sent)) {
                throw new ErrorResponse(
                        403, "Send the headers that came with the link: " + header.getKey() + " differs.");
            }
        }
        if (request.getContentLengthLong() >= 0) {
            requireSize(request.getContentLengthLong());
        }
        Set<WriteOption> options = new LinkedHashSet<>(link.mode().options());
        ownCondition(request).ifPresent(options::add);
        try {
            ResourceInfo written =
                    store.write(link.path(), out -> copy(body, out), options.toArray(WriteOption[]::new));
            response.setHeader(HttpHeaders.ETAG, "\"" + written.version() + "\"");
        } catch (ResourceConflictException ex) {
            String reason = options.contains(WriteOption.CREATE_NEW) ? "The name is taken." : "The file has changed.";
            throw WriteOptions.areUnconditional(options)
                    ? new ErrorResponse(409, "The name is taken by a folder, or lies below a file.")
                    : new ErrorResponse(412, reason);
        }
    }

    /**
     * Returns whether the client sent the type that this or an earlier version of the library derives from the file's
     * extension. That is accepted if the link sets no content type of its own.
     */
    private boolean isTypeOfAnOlderLink(String header, String sent) {
        return header.equals(MetadataRules.CONTENT_TYPE)
                && !link.mode().metadata().containsKey(header)
                && MediaTypes.isOrWasOf(link.path(), sent);
    }

    /**
     * Checks the {@code If-Match} and {@code If-None-Match} headers that the client has added.
     *
     * @return the option that makes the commit fail if the file changes after this check; empty if the client added no
     *     condition, or the link has its own
     */
    private Optional<WriteOption> ownCondition(HttpServletRequest request) {
        String ifMatch = request.getHeader(HttpHeaders.IF_MATCH);
        String ifNoneMatch = link.mode().createsNew() ? null : request.getHeader(HttpHeaders.IF_NONE_MATCH);
        if (ifMatch == null && ifNoneMatch == null) {
            return Optional.empty();
        }
        Optional<ResourceInfo> file = store.stat(link.path());
        if (ifMatch != null
                && file.filter(present -> DownloadHeaders.matches(ifMatch, present))
                        .isEmpty()) {
            throw new ErrorResponse(412, "The file has changed.");
        }
        if (ifNoneMatch != null
                && file.filter(present -> DownloadHeaders.matches(ifNoneMatch.replace("W/", ""), present))
                        .isPresent()) {
            throw new ErrorResponse(412, "The name is taken.");
        }
        return WriteOptions.areUnconditional(link.mode().options())
                ? Optional.of(file.map(present -> WriteOption.ifVersion(present.version()))
                        .orElse(WriteOption.CREATE_NEW))
                : Optional.empty();
    }

    /** Returns a header's value without its parameters, because filters and clients add a charset. */
    private static String essence(@Nullable String header) {
        return header == null ? "" : header.replaceFirst("(?s);.*", "").strip();
    }

    private void requireSize(long size) {
        if (size != link.size()) {
            throw new ErrorResponse(
                    size > link.size() ? 413 : 400, "The link is for exactly " + link.size() + " bytes.");
        }
    }

    /** Copies the body. A wrong size throws {@link ErrorResponse} through the store, which then aborts the write. */
    private void copy(RequestContent body, OutputStream out) throws IOException {
        byte[] buffer = new byte[32 * 1024];
        long total = 0;
        for (int count = read(body, buffer); count >= 0; count = read(body, buffer)) {
            total += count;
            if (total > link.size()) {
                break;
            }
            out.write(buffer, 0, count);
        }
        requireSize(total);
    }

    private static int read(RequestContent body, byte[] buffer) {
        try {
            return body.read(buffer);
        } catch (IOException ex) {
            throw new ErrorResponse(400, "The upload broke off.");
        }
    }
}
