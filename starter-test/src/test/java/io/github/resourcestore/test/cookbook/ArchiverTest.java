package io.github.resourcestore.test.cookbook;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;

@ResourceStoreTest(value = Archiver.class, properties = "resource-store.stores.archive.location=/mnt/archive")
class ArchiverTest {
    @Autowired
    CapturingResourceStore store;

    @Autowired
    @Qualifier("archive")
    CapturingResourceStore archive;

    @Test
    void movesTheFileWithItsType(@Autowired Archiver archiver) {
        store.given("a", "text", WriteOption.contentType("text/plain"));

        archiver.archive("a");

        assertThat(store).hasOnlyFiles();
        assertThat(archive).file("2026/a").hasContent("text").hasContentType("text/plain");
    }
}
