package io.github.resourcestore.web;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.internal.DownloadHeaders;
import io.github.resourcestore.internal.MetadataUnsupportedException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/**
 * Builds the response of a controller that sends a stored file, in Spring MVC and in WebFlux.
 *
 * <p>The client gets the stored headers, the length, {@code ETag} and {@code Last-Modified}. Spring answers a range with 206 and an
 * unchanged file with 304. The status is 404 if no file has the path, or none could. A page that a user has uploaded never runs in the application's origin.
 *
 * <p>Each method looks the file up, and so blocks. The content is opened when Spring sends it.
 */
public final class ResourceResponses {
    private static final int LONGEST_NAME = 255;

    private ResourceResponses() {}

    /**
     * A download that the browser saves.
     *
     * @param fileName the name to save it under, which may come from a user. A blank one gives way to the stored file's, and a long one keeps its last 255 characters.
     * @throws ResourceStoreException if the storage fails
     */
    public static ResponseEntity<Resource> attachment(ResourceStore store, String path, String fileName) {
        Objects.requireNonNull(fileName, "fileName must not be null");
        int excess = Math.max(0, fileName.codePointCount(0, fileName.length()) - LONGEST_NAME);
        return respond(store, path, fileName.substring(fileName.offsetByCodePoints(0, excess)));
    }

    /**
     * A file that the browser shows if it can, such as a picture or a PDF. HTML and XML are attachments all the same, and a stored {@code Content-Disposition} is sent as it is.
     *
     * @throws ResourceStoreException if the storage fails
     */
    public static ResponseEntity<Resource> inline(ResourceStore store, String path) {
        return respond(store, path, null);
    }

    private static ResponseEntity<Resource> respond(ResourceStore store, String path, @Nullable String name) {
        try {
            ResourceInfo file = store.stat(path).orElse(null);
            return file == null
                    ? ResponseEntity.notFound().build()
                    : found(store, file, name != null && name.isBlank() ? DownloadHeaders.nameOf(file) : name);
        } catch (ResourceNotFoundException | InvalidResourcePathException ex) {
            return ResponseEntity.notFound().build();
        }
    }

    private static ResponseEntity<Resource> found(ResourceStore store, ResourceInfo file, @Nullable String name) {
        FileRequest request = new FileRequest(file);
        if (request.wantsAnotherVersion()) {
            return ResponseEntity.status(HttpStatus.PRECONDITION_FAILED).build();
        }
        if (request.wantsOnlyWhatIsPastTheEnd()) {
            return ResponseEntity.status(416)
                    .header(HttpHeaders.CONTENT_RANGE, "bytes */" + file.size())
                    .build();
        }
        ResourceMetadata metadata = MetadataUnsupportedException.metadataOrNone(store, file.path());
        ResponseEntity.BodyBuilder response = ResponseEntity.ok().lastModified(file.lastModified());
        DownloadHeaders.forCaches(file, metadata).forEach(response::header);
        DownloadHeaders.forContent(file, metadata, name).forEach(response::header);
        response.contentType(typeOf(metadata));
        if (ServletExchange.isHead()) {
            return response.contentLength(file.size())
                    .header(HttpHeaders.ACCEPT_RANGES, "bytes")
                    .build();
        }
        Resource content = new FileVersion(store, file);
        // Spring takes the length from the resource, since that of a range differs. It sends an InputStreamResource
        // whole.
        return request.hasRangesToIgnore()
                ? response.contentLength(file.size()).body(new InputStreamResource(content))
                : response.body(content);
    }

    /** Another tool may have stored anything on S3. Without a concrete type, Spring would let the client choose one. */
    private static MediaType typeOf(ResourceMetadata metadata) {
        try {
            MediaType type = MediaType.parseMediaType(metadata.contentType());
            return type.isConcrete() ? type : MediaType.APPLICATION_OCTET_STREAM;
        } catch (InvalidMediaTypeException ex) {
            return MediaType.APPLICATION_OCTET_STREAM;
        }
    }
}
