package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.internal.DownloadHeaders;
import io.github.resourcestore.internal.DownloadScope;
import io.github.resourcestore.internal.download.DownloadPlan;
import io.github.resourcestore.internal.download.DownloadPlan.Part;
import io.github.resourcestore.internal.download.FileVersion;
import io.github.resourcestore.internal.download.ServletExchange.Servlet;
import io.github.resourcestore.internal.download.TextCharset;
import io.github.resourcestore.internal.link.Link;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import org.springframework.http.HttpHeaders;

/** Sends one version of a file, or a range of it, with the headers that were stored with that version. */
record LinkDownload(ResourceStore store, Link link, HttpServletRequest request, HttpServletResponse response) {
    private static final int ATTEMPTS = 20;

    void send() throws IOException {
        for (int attempt = 1; attempt <= ATTEMPTS; attempt++) {
            if (DownloadScope.run(this::lookUp).tryToSend()) {
                return;
            }
        }
        throw new ErrorResponse(503, "The file keeps changing.");
    }

    /** Looks up the file and its metadata, and returns the step that sends that version. */
    private Attempt lookUp() {
        ResourceInfo file = store.stat(link.path()).orElseThrow(() -> new ResourceNotFoundException(link.path()));
        ResourceMetadata metadata = store.metadata(link.path());
        return () -> tryToSend(file, metadata);
    }

    /**
     * Answers the request with one version of the file.
     *
     * @return false if the file has changed since it was looked up; nothing has been put into the response then
     */
    private boolean tryToSend(ResourceInfo file, ResourceMetadata metadata) throws IOException {
        DownloadPlan plan = DownloadPlan.of(file, "GET", name -> Servlet.header(request, name));
        switch (plan.answer()) {
            case OTHER_VERSION -> throw new ErrorResponse(412, "The file has changed.");
            case PAST_THE_END -> {
                response.setHeader(HttpHeaders.CONTENT_RANGE, "bytes */" + file.size());
                throw new ErrorResponse(416, "The range lies beyond the file's end.");
            }
            case NOT_MODIFIED -> {
                response.setStatus(304);
                setCaching(file, metadata);
                return true;
            }
            case WHOLE, PARTS -> {}
        }
        // As on S3, several ranges get the whole file.
        boolean ranged = plan.parts().size() == 1;
        Part part = ranged ? plan.parts().get(0) : new Part(0, file.size());
        try (InputStream in = new FileVersion(store, file).open(part).orElse(null)) {
            if (in == null) {
                return false;
            }
            Map<String, String> headers = DownloadHeaders.forContent(file, metadata, link.fileName());
            setCaching(file, metadata);
            describe(headers, part);
            if (ranged) {
                response.setStatus(206);
                response.setHeader(HttpHeaders.CONTENT_RANGE, part.contentRange(file.size()));
            }
            transfer(ranged ? in : TextCharset.declare(in, headers::get, response::setContentType));
            return true;
        }
    }

    /**
     * Copies the content. A failure of the storage becomes a {@link ResourceStoreException}, so that an
     * {@link IOException} means that the client has gone away.
     */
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

    private void setCaching(ResourceInfo file, ResourceMetadata metadata) {
        DownloadHeaders.forCaches(file, metadata).forEach(response::setHeader);
        response.setDateHeader(HttpHeaders.LAST_MODIFIED, file.lastModified().toEpochMilli());
    }

    private void describe(Map<String, String> headers, Part part) {
        headers.forEach((name, value) -> {
            // Add, not set, so that the application's own policy stays in force beside the download's sandbox policy.
            if (name.equals("Content-Security-Policy")) {
                response.addHeader(name, value);
            } else {
                response.setHeader(name, value);
            }
        });
        response.setHeader(HttpHeaders.ACCEPT_RANGES, "bytes");
        Servlet.setContentLength(response, part.length());
    }

    private interface Attempt {
        boolean tryToSend() throws IOException;
    }
}
