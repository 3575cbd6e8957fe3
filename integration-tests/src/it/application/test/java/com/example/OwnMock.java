package com.example;

import static org.mockito.Mockito.mock;

import io.github.resourcestore.ResourceStore;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;

@TestConfiguration
class OwnMock {
    @Bean
    ResourceStore ownMockStore() {
        return mock(ResourceStore.class);
    }
}
