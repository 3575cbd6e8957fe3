package com.example.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.core.io.support.ResourcePatternResolver;

@ResourceStoreTest(properties = "resource-store.stores.inbox.location=s3://bucket")
class SlicePatternTest {

    @Test
    void aPatternFindsWhatTheTestGave(
            @Autowired @Qualifier("inbox") CapturingResourceStore inbox, @Autowired ResourcePatternResolver resolver)
            throws IOException {
        inbox.given("in/a.csv", "a");

        assertThat(resolver.getResources("store://inbox/in/*.csv")).containsExactly(inbox.resource("in/a.csv"));
        assertThat(resolver.getResources("store:in/*.csv")).isEmpty();
    }
}
