package io.github.resourcestore.sample;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import java.util.List;
import org.springframework.context.annotation.Profile;
import org.springframework.core.io.Resource;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** Uploads, lists and downloads documents. */
@RestController
@Profile("serve")
@RequestMapping("/documents")
class DocumentController {

    private final ResourceStore documents;

    DocumentController(ResourceStore store) {
        this.documents = store.scoped("documents");
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    ResourceInfo upload(@RequestParam MultipartFile file) {
        return documents.writeFrom(
                Uploads.nameOf(file.getOriginalFilename()), file, Uploads.optionsFor(file.getContentType()));
    }

    @GetMapping
    List<ResourceInfo> list() {
        return documents.find("**").toList();
    }

    /** Spring answers a Range header from the resource. In a sandbox, an uploaded page is never run. */
    @GetMapping("/{*path}")
    ResponseEntity<Resource> download(@PathVariable String path) {
        ResourceInfo info = documents.stat(path).orElseThrow(() -> new ResourceNotFoundException(path));
        Resource resource = documents.resource(info.path());
        ResourceMetadata metadata = documents.metadata(info.path());
        return ResponseEntity.ok()
                .contentType(MediaType.parseMediaType(metadata.contentType()))
                .header(
                        HttpHeaders.CONTENT_DISPOSITION,
                        ContentDisposition.attachment()
                                .filename(resource.getFilename(), UTF_8)
                                .build()
                                .toString())
                .headers(headers -> {
                    metadata.contentDisposition()
                            .ifPresent(value -> headers.set(HttpHeaders.CONTENT_DISPOSITION, value));
                    metadata.cacheControl().ifPresent(headers::setCacheControl);
                    metadata.contentEncoding().ifPresent(value -> headers.set(HttpHeaders.CONTENT_ENCODING, value));
                })
                .header("X-Content-Type-Options", "nosniff")
                .header("Content-Security-Policy", "sandbox")
                .eTag(info.version())
                .body(resource);
    }
}
