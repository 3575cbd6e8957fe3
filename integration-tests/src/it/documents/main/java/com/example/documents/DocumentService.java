package com.example.documents;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import java.util.UUID;
import org.springframework.core.io.InputStreamSource;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class DocumentService {
    private final DocumentRepository rows;
    private final ResourceStore files;

    DocumentService(DocumentRepository rows, ResourceStore store) {
        this.rows = rows;
        this.files = store.transactional();
    }

    /** If the row cannot be saved, the rollback deletes the file. */
    @Transactional
    public Document add(String name, String type, InputStreamSource content) {
        String path = "docs/" + UUID.randomUUID();
        files.writeFrom(path, content, WriteOption.contentType(type));
        return rows.save(new Document(name, path));
    }

    /** The file is deleted only once the row is gone for good. */
    @Transactional
    public void delete(long id) {
        rows.findById(id).ifPresent(document -> {
            rows.delete(document);
            files.delete(document.path());
        });
    }
}
