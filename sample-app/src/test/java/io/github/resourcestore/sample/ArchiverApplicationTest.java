package io.github.resourcestore.sample;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
@AutoConfigureTestResourceStore(seed = "inbox=classpath:inbox")
class ArchiverApplicationTest {

    @Autowired
    CapturingResourceStore archive;

    @Test
    void archivesTheInboxAtStartUp() {
        assertThat(archive).hasOnlyFiles("bundle.zip", "index.json");
        assertThat(archive).file("index.json").content().contains("menu.csv", "notes/retention rules.txt");
    }
}
