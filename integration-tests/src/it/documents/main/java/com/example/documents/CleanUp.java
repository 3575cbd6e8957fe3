package com.example.documents;

import io.github.resourcestore.ResourceStore;
import java.time.Duration;
import java.time.Instant;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** A crash or a replacement leaves a file without a row. */
@Component
class CleanUp {
    private final DocumentRepository rows;
    private final ResourceStore store;

    CleanUp(DocumentRepository rows, ResourceStore store) {
        this.rows = rows;
        this.store = store;
    }

    /** A new file is left alone, because its row may not have been committed yet. */
    @Scheduled(cron = "0 0 3 * * *")
    void deleteFilesWithoutRows() {
        Instant yesterday = Instant.now().minus(Duration.ofDays(1));
        store.find("docs/*")
                .filter(file -> file.lastModified().isBefore(yesterday))
                .filter(file -> !rows.existsByPath(file.path()))
                .forEach(file -> store.delete(file.path()));
    }
}
