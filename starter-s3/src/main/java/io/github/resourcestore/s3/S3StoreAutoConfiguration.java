package io.github.resourcestore.s3;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import software.amazon.awssdk.services.s3.S3Client;

/** Adds {@code s3://} to the locations that a store can have. */
@AutoConfiguration
@ConditionalOnProperty(name = "resource-store.enabled", matchIfMissing = true)
@EnableConfigurationProperties(S3Properties.class)
@ImportRuntimeHints(S3Hints.class)
public final class S3StoreAutoConfiguration {

    S3StoreAutoConfiguration() {}

    /** Last in order, so that an application's own factory for the scheme wins. Never lazy, so that a misspelt key stops start-up. */
    @Bean
    @Lazy(false)
    @Order(Ordered.LOWEST_PRECEDENCE)
    S3BackendFactory resourceStoreS3BackendFactory(
            S3Properties properties, ObjectProvider<S3Client> applicationClient, Environment environment) {
        S3Properties.refuseUnknownKeys(environment);
        return new S3BackendFactory(properties.checked(S3Properties.PREFIX), applicationClient, environment);
    }
}
