package com.example.documents;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.time.Clock;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.io.ByteArrayResource;

@SpringBootTest
@AutoConfigureTestResourceStore
class CleanUpTest {
    @Autowired
    CapturingResourceStore store;

    @Autowired
    DocumentService service;

    @Test
    void deletesOnlyOldFilesWithoutRows(@Autowired CleanUp cleanUp) {
        store.given("docs/new", "its row is on the way");
        store.setClock(Clock.offset(Clock.systemUTC(), Duration.ofDays(-2)));
        store.given("docs/old", "left by a crash");
        Document kept = service.add("kept.txt", "text/plain", new ByteArrayResource(new byte[1]));

        cleanUp.deleteFilesWithoutRows();

        assertThat(store).hasOnlyFiles("docs/new", kept.path());
    }
}
