package io.github.resourcestore.autoconfigure.internal.actuate;

import io.github.resourcestore.ResourceStore;
import java.util.Map;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.contributor.CompositeHealthContributor;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthContributor;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** A health indicator for each store, on Boot 4. */
@Configuration(proxyBeanMethods = false)
public final class Boot4HealthConfiguration {

    @Bean
    @ConditionalOnMissingBean(name = {"resourceStoreHealthContributor", "resourceStoreHealthIndicator"})
    HealthContributor resourceStoreHealthContributor(Map<String, ResourceStore> stores) {
        return CompositeHealthContributor.fromMap(stores, store -> (HealthIndicator) () -> {
            StoreHealth health = StoreHealth.of(store);
            return Health.status(health.status()).withDetails(health.details()).build();
        });
    }
}
