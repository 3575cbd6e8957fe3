package io.github.resourcestore.web;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.internal.DownloadHeaders;
import io.github.resourcestore.internal.DownloadScope;
import io.github.resourcestore.internal.MetadataUnsupportedException;
import io.github.resourcestore.internal.download.FileVersion;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;

/**
 * Builds the response of a controller that sends a stored file, in Spring MVC and in WebFlux.
 *
 * <p>The client gets the stored headers, the length, {@code ETag} and {@code Last-Modified}. A range gets 206 and an
 * unchanged file 304. The status is 404 if no file has the path, or none could. A page that a user has uploaded never
 * runs in the application's origin.
 *
 * <p>Each method looks the file up, and so blocks. The content is opened when Spring sends it.
 */
public final class ResourceResponses {
    private ResourceResponses() {}

    /**
     * Returns a download that the browser saves.
     *
     * @param fileName the name to save the file under, which may come from a user. If it is null or blank, the stored
     *     file's name is used. A long name keeps its last 255 characters.
     * @throws ResourceStoreException if the storage fails
     */
    public static ResponseEntity<Resource> attachment(ResourceStore store, String path, @Nullable String fileName) {
        return respond(store, path, file -> DownloadHeaders.attachmentName(fileName, file.path()));
    }

    /**
     * A file that the browser shows if it can, such as a picture or a PDF. HTML and XML are attachments all the same,
     * and a stored {@code Content-Disposition} is sent as it is.
     *
     * @throws ResourceStoreException if the storage fails
     */
    public static ResponseEntity<Resource> inline(ResourceStore store, String path) {
        return respond(store, path, file -> null);
    }

    private static ResponseEntity<Resource> respond(
            ResourceStore store, String path, Function<ResourceInfo, @Nullable String> attachmentName) {
        try {
            return DownloadScope.run(() -> store.stat(path)
                    .map(file -> ServletEntity.of(
                            new FileVersion(store, file), () -> headersOf(store, file, attachmentName.apply(file))))
                    .orElseGet(() -> ResponseEntity.notFound().build()));
        } catch (ResourceNotFoundException | InvalidResourcePathException ex) {
            return ResponseEntity.notFound().build();
        }
    }

    private static HttpHeaders headersOf(ResourceStore store, ResourceInfo file, @Nullable String attachmentName) {
        ResourceMetadata metadata = MetadataUnsupportedException.metadataOrNone(store, file.path());
        HttpHeaders headers = new HttpHeaders();
        headers.setLastModified(file.lastModified().toEpochMilli());
        DownloadHeaders.forCaches(file, metadata).forEach(headers::set);
        DownloadHeaders.forContent(file, metadata, attachmentName).forEach(headers::set);
        headers.setContentType(headers.getContentType());
        return headers;
    }
}
