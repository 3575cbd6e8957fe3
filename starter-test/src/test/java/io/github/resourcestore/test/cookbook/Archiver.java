package io.github.resourcestore.test.cookbook;

import io.github.resourcestore.ResourceStore;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Service;

@Service
record Archiver(ResourceStore store, @Qualifier("archive") ResourceStore archive) {

    void archive(String path) {
        store.copyTo(path, archive, "2026/" + path);
        store.delete(path);
    }
}
