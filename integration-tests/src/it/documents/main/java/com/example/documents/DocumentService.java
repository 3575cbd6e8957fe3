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
        return rows.save(new Document(name, write(type, content)));
    }

    /** The old file stays for downloads that have just read the row. The clean-up job removes it. */
    @Transactional
    public void replace(long id, String type, InputStreamSource content) {
        rows.findById(id).orElseThrow().pointAt(write(type, content));
    }

    private String write(String type, InputStreamSource content) {
        String path = "docs/" + UUID.randomUUID();
        files.writeFrom(path, content, WriteOption.contentType(type));
        return path;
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
