package com.example.documents;

import io.github.resourcestore.ResourceStore;
import java.io.IOException;
import java.util.UUID;
import org.springframework.boot.test.context.TestComponent;
import org.springframework.core.io.InputStreamSource;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** Further ways to replace a document: the transactions guide's, and one with a mistake. */
@TestComponent
@RestController
class Editor {
    private final DocumentRepository rows;
    private final ResourceStore files;
    private final JdbcTemplate sql;

    Editor(DocumentRepository rows, ResourceStore store, JdbcTemplate sql) {
        this.rows = rows;
        this.files = store.transactional();
        this.sql = sql;
    }

    @Transactional(rollbackFor = Exception.class)
    public void replace(long id, InputStreamSource content) throws IOException {
        Document document = rows.findById(id).orElseThrow();
        String oldPath = document.path();
        String newPath = "docs/" + UUID.randomUUID();
        files.writeFrom(newPath, content);
        document.pointAt(newPath);
        files.delete(oldPath);
    }

    /** PostgreSQL rolls back after the caught error, and Spring reports a commit. */
    @PutMapping("/editor/{id}")
    @Transactional(rollbackFor = Exception.class)
    public void edit(@PathVariable long id, @RequestParam MultipartFile file, @RequestParam boolean mistake)
            throws IOException {
        replace(id, file);
        if (mistake) {
            rows.flush();
            try {
                sql.update("insert into document select * from document where id = ?", id);
            } catch (DuplicateKeyException ex) {
                // Taken for harmless.
            }
        }
    }
}
