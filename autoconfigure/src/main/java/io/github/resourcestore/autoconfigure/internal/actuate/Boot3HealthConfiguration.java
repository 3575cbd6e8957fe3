package io.github.resourcestore.autoconfigure.internal.actuate;

import io.github.resourcestore.ResourceStore;
import java.util.Map;
import org.springframework.boot.actuate.health.CompositeHealthContributor;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthContributor;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * A health indicator for each store on Spring Boot 3, whose health types have the same names as Boot 4's but another
 * package.
 */
@Configuration(proxyBeanMethods = false)
public final class Boot3HealthConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = {"resourceStoreHealthContributor", "resourceStoreHealthIndicator"})
    HealthContributor resourceStoreHealthContributor(Map<String, ResourceStore> stores) {
        return CompositeHealthContributor.fromMap(stores, store -> (HealthIndicator) () -> {
            StoreHealth health = StoreHealth.of(store);
            return Health.status(health.status()).withDetails(health.details()).build();
        });
    }
}
