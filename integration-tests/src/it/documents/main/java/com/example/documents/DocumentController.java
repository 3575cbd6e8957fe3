package com.example.documents;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.web.ResourceResponses;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import org.springframework.core.io.Resource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.server.ResponseStatusException;

@RestController
class DocumentController {
    private static final Set<String> TYPES = Set.of("application/pdf", "image/jpeg", "image/png", "text/plain");

    private final DocumentService service;
    private final DocumentRepository rows;
    private final ResourceStore store;

    DocumentController(DocumentService service, DocumentRepository rows, ResourceStore store) {
        this.service = service;
        this.rows = rows;
        this.store = store;
    }

    @PostMapping("/documents")
    @ResponseStatus(HttpStatus.CREATED)
    Document upload(@RequestParam MultipartFile file) {
        return service.add(file.getOriginalFilename(), typeOf(file), file);
    }

    @PutMapping("/documents/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void replace(@PathVariable long id, @RequestParam MultipartFile file) {
        service.replace(id, typeOf(file), file);
    }

    private static String typeOf(MultipartFile file) {
        String type = file.getContentType();
        if (type == null || !TYPES.contains(type)) {
            throw new ResponseStatusException(HttpStatus.UNSUPPORTED_MEDIA_TYPE);
        }
        return type;
    }

    @GetMapping("/documents")
    List<Document> list() {
        return rows.findAll();
    }

    @GetMapping("/documents/{id}")
    ResponseEntity<Resource> download(@PathVariable long id) {
        Document document = rows.findById(id).orElseThrow();
        return ResourceResponses.attachment(store, document.path(), document.getName());
    }

    @DeleteMapping("/documents/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable long id) {
        service.delete(id);
    }

    @ExceptionHandler({DataIntegrityViolationException.class, OptimisticLockingFailureException.class})
    @ResponseStatus(HttpStatus.CONFLICT)
    void nameIsTakenOrAnotherChangeCameFirst() {}

    @ExceptionHandler(NoSuchElementException.class)
    @ResponseStatus(HttpStatus.NOT_FOUND)
    void noSuchDocument() {}
}
