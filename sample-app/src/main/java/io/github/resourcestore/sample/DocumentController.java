package io.github.resourcestore.sample;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.web.ResourceResponses;
import java.util.List;
import org.springframework.context.annotation.Profile;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** Uploads, lists, downloads and deletes documents. */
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

    @GetMapping("/{*path}")
    ResponseEntity<Resource> download(@PathVariable String path) {
        return ResourceResponses.inline(documents, path);
    }

    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@RequestParam String path) {
        documents.delete(path);
    }
}
