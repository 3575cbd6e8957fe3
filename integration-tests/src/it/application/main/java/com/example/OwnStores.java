package com.example;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.DefaultResourceStore;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Profile;

/** Stores that the application defines itself, and that must never be built in a test. */
@Configuration
@Profile("own-stores")
class OwnStores {

    @Bean({"mainStore", "alias"})
    @Primary
    ResourceStore mainStore() {
        throw new IllegalStateException("The real store was built");
    }

    @Bean
    @Qualifier("reports")
    ResourceStore second() {
        throw new IllegalStateException("The real store was built");
    }

    @Bean
    @Cold
    DefaultResourceStore third() {
        throw new IllegalStateException("The real store was built");
    }

    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Cold {}
}
