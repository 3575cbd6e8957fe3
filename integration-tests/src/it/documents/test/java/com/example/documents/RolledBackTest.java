package com.example.documents;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.test.context.transaction.AfterTransaction;
import org.springframework.test.context.transaction.BeforeTransaction;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.annotation.Transactional;

/** Spring rolls back the transaction of each test, and the files follow. */
@SpringBootTest
@AutoConfigureTestResourceStore
@Transactional
class RolledBackTest {

    @Autowired
    CapturingResourceStore store;

    @Autowired
    DocumentService service;

    @BeforeTransaction
    void startWithoutRows(@Autowired DocumentRepository rows) {
        rows.deleteAll();
    }

    @AfterTransaction
    void noFileIsLeft() {
        assertThat(store).hasOnlyFiles();
    }

    @Test
    void aFileIsThereUntilTheRollback() {
        service.add("a.txt", "text/plain", new ByteArrayResource(new byte[] {'a'}));

        assertThat(store).singleFile("docs/*").hasContent("a");
    }

    @Test
    void aDeleteWaitsForTheCommit() {
        Document document = service.add("a.txt", "text/plain", new ByteArrayResource(new byte[] {'a'}));

        service.delete(document.getId());
        assertThat(store.transactional().exists(document.path())).isFalse();
        assertThat(store).file(document.path());

        TestTransaction.flagForCommit();
        TestTransaction.end();
        assertThat(store).doesNotHaveFile(document.path());
    }
}
