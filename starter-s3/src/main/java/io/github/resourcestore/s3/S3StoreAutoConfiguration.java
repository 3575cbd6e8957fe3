package io.github.resourcestore.s3;

import io.github.resourcestore.s3.internal.client.SdkVersion;
import io.github.resourcestore.s3.internal.config.S3Hints;
import io.github.resourcestore.s3.internal.config.S3Properties;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.TaskScheduler;
import software.amazon.awssdk.services.s3.S3Client;

/** Adds {@code s3://} to the locations that a store can have. */
@AutoConfiguration
@ConditionalOnProperty(name = "resource-store.enabled", matchIfMissing = true)
@EnableConfigurationProperties(S3Properties.class)
@Import(SdkVersion.Check.class)
@ImportRuntimeHints(S3Hints.class)
public final class S3StoreAutoConfiguration {

    S3StoreAutoConfiguration() {}

    /**
     * Creates the factory for {@code s3://}. It is last in order, so that an application's own factory for the scheme
     * wins, and never lazy, so that a misspelt property stops start-up.
     */
    @Bean
    @Lazy(false)
    @Order(Ordered.LOWEST_PRECEDENCE)
    S3BackendFactory resourceStoreS3BackendFactory(
            S3Properties properties, ObjectProvider<S3Client> applicationClient, Environment environment) {
        S3Properties.refuseUnknownKeys(environment);
        return new S3BackendFactory(properties.checked(S3Properties.PREFIX), applicationClient, environment);
    }

    /**
     * Makes executors and schedulers shut down before the S3 clients. Spring could otherwise close a client while an
     * executor still waits for a task that writes.
     */
    @Bean
    @Lazy(false)
    static SmartInitializingSingleton resourceStoreS3ShutdownOrder(ConfigurableListableBeanFactory beans) {
        return () -> {
            for (String executor : beanNames(beans, Executor.class, TaskScheduler.class)) {
                beanNames(beans, S3BackendFactory.class, S3Client.class).stream()
                        .filter(client ->
                                !List.of(beans.getDependenciesForBean(client)).contains(executor))
                        .forEach(client -> beans.registerDependentBean(client, executor));
            }
        };
    }

    private static List<String> beanNames(ConfigurableListableBeanFactory beans, Class<?> one, Class<?> other) {
        return Stream.of(one, other)
                .flatMap(type -> Stream.of(beans.getBeanNamesForType(type, false, false)))
                .toList();
    }
}
