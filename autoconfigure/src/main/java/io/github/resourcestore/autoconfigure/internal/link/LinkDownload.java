package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.internal.DownloadHeaders;
import io.github.resourcestore.internal.link.Link;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.OptionalLong;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRange;

/** Sends one version of a file, or a range of it, with the headers that were stored with that version. */
record LinkDownload(ResourceStore store, Link link, HttpServletRequest request, HttpServletResponse response) {
    private static final int ATTEMPTS = 20;

    void send() throws IOException {
        ResourceInfo file = lookUp();
        for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
            ResourceMetadata metadata = store.metadata(link.path());
            if (isAnsweredByConditions(file, metadata)) {
                return;
            }
            Part part = part(file);
            try (InputStream in = store.newInputStream(link.path(), part.start, part.length)) {
                ResourceInfo opened = lookUp();
                if (opened.equals(file)) {
                    describe(file, metadata, part);
                    transfer(in);
                    return;
                }
                file = opened;
            }
        }
        throw new ErrorResponse(503, "The file keeps changing.");
    }

    /** Tells a failure of the storage from a client that has gone away. */
    private void transfer(InputStream in) throws IOException {
        OutputStream out = response.getOutputStream();
        byte[] buffer = new byte[16 * 1024];
        for (int count = read(in, buffer); count >= 0; count = read(in, buffer)) {
            out.write(buffer, 0, count);
        }
    }

    private int read(InputStream in, byte[] buffer) {
        try {
            return in.read(buffer);
        } catch (IOException ex) {
            throw new ResourceStoreException("Cannot read '" + link.path() + "': " + ex.getMessage(), ex);
        }
    }

    private ResourceInfo lookUp() {
        return store.stat(link.path()).orElseThrow(() -> new ResourceNotFoundException(link.path()));
    }

    /** Spring's own check would set the validators for good, and ignores {@code If-Match} on a GET. */
    private boolean isAnsweredByConditions(ResourceInfo file, ResourceMetadata metadata) {
        long modified = file.lastModified().getEpochSecond();
        String ifMatch = request.getHeader(HttpHeaders.IF_MATCH);
        if (ifMatch != null
                ? !DownloadHeaders.matches(ifMatch, file)
                : modified > secondsIn(HttpHeaders.IF_UNMODIFIED_SINCE).orElse(modified)) {
            throw new ErrorResponse(412, "The file has changed.");
        }
        String ifNoneMatch = request.getHeader(HttpHeaders.IF_NONE_MATCH);
        if (ifNoneMatch != null
                ? !DownloadHeaders.matches(ifNoneMatch.replace("W/", ""), file)
                : modified > secondsIn(HttpHeaders.IF_MODIFIED_SINCE).orElse(modified - 1)) {
            return false;
        }
        response.setStatus(304);
        setCaching(file, metadata);
        return true;
    }

    private OptionalLong secondsIn(String header) {
        try {
            long millis = request.getDateHeader(header);
            return millis < 0 ? OptionalLong.empty() : OptionalLong.of(millis / 1000);
        } catch (IllegalArgumentException ex) {
            return OptionalLong.empty();
        }
    }

    /** As on S3, several ranges or a malformed one get the whole file. So does a date in If-Range, which two versions can share. */
    private Part part(ResourceInfo file) {
        String ifRange = request.getHeader(HttpHeaders.IF_RANGE);
        boolean current = ifRange == null || ifRange.equals(DownloadHeaders.eTag(file));
        List<HttpRange> ranges;
        try {
            ranges = HttpRange.parseRanges(request.getHeader(HttpHeaders.RANGE));
        } catch (IllegalArgumentException ex) {
            ranges = List.of();
        }
        if (!current || ranges.size() != 1) {
            return new Part(0, file.size(), false);
        }
        long start = ranges.get(0).getRangeStart(file.size());
        if (start >= file.size()) {
            response.setHeader(HttpHeaders.CONTENT_RANGE, "bytes */" + file.size());
            throw new ErrorResponse(416, "The range lies beyond the file's end.");
        }
        return new Part(start, ranges.get(0).getRangeEnd(file.size()) - start + 1, true);
    }

    private void setCaching(ResourceInfo file, ResourceMetadata metadata) {
        DownloadHeaders.forCaches(file, metadata).forEach(response::setHeader);
        response.setDateHeader(HttpHeaders.LAST_MODIFIED, file.lastModified().toEpochMilli());
    }

    private void describe(ResourceInfo file, ResourceMetadata metadata, Part part) {
        setCaching(file, metadata);
        DownloadHeaders.forContent(file, metadata, link.fileName()).forEach((name, value) -> {
            // The application's own policy stays in force beside the sandbox.
            if (name.equals("Content-Security-Policy")) {
                response.addHeader(name, value);
            } else {
                response.setHeader(name, value);
            }
        });
        response.setHeader(HttpHeaders.ACCEPT_RANGES, "bytes");
        response.setContentLengthLong(part.length);
        if (part.ranged) {
            response.setStatus(206);
            response.setHeader(
                    HttpHeaders.CONTENT_RANGE,
                    "bytes " + part.start + "-" + (part.start + part.length - 1) + "/" + file.size());
        }
    }

    private record Part(long start, long length, boolean ranged) {}
}
