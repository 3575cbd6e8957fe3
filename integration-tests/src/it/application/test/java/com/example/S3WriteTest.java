package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;

@SpringBootTest(properties = "resource-store.location=s3://reports/daily")
@Import(ResourceStoreTestConfiguration.class)
class S3WriteTest {
    @Test
    void writesOnceWithNoNetwork(@Autowired CapturingResourceStore store, @Autowired LineNumberer numberer) {
        store.given("in.txt", "a");
        numberer.number("in.txt", "out.txt");
        assertThat(store).file("out.txt").wasWrittenTimes(1).hasBinaryContent(new byte[] {'1', '>', 'a', '\n'});
    }
}
