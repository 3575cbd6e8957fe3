package com.example.documents;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.SweepAction;
import io.github.resourcestore.test.SweepCheck;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.io.ByteArrayResource;

@SpringBootTest
@AutoConfigureTestResourceStore
class FailureTest {
    @Autowired
    CapturingResourceStore store;

    @Autowired
    DocumentService service;

    @Autowired
    DocumentRepository rows;

    @Test
    void noFailureLeavesARowWithoutItsFile() {
        SweepAction addAndDelete = () -> {
            // Each run starts from the same files. The rows are ours to reset.
            rows.deleteAll();
            Document document = service.add("a.txt", "text/plain", new ByteArrayResource(new byte[] {'a'}));
            service.delete(document.getId());
        };
        SweepCheck eachRowHasItsFile = outcome -> {
            for (Document row : rows.findAll()) {
                assertThat(store).file(row.path()).hasContent("a");
            }
        };

        store.sweepFaults(addAndDelete, eachRowHasItsFile);
    }
}
