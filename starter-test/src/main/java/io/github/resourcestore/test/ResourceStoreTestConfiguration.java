package io.github.resourcestore.test;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.link.LinkEndpointConfiguration;
import io.github.resourcestore.autoconfigure.internal.link.LinkIssuer;
import io.github.resourcestore.autoconfigure.internal.link.RequestAddress;
import io.github.resourcestore.internal.link.LinkKeys;
import io.github.resourcestore.test.internal.spring.BaselineMarker;
import io.github.resourcestore.test.internal.spring.StoreSwap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/**
 * Swaps every {@link ResourceStore} bean, the application's own too, for an in-memory {@link CapturingResourceStore}
 * with the same name, qualifiers and primary flag. The real stores are never built. Mockito bean overrides win over the
 * swap. Each test starts from the files that existed when the context had started.
 */
@TestConfiguration(proxyBeanMethods = false)
@Import(LinkEndpointConfiguration.class)
public final class ResourceStoreTestConfiguration {

    ResourceStoreTestConfiguration() {}

    @Bean
    static StoreSwap resourceStoreSwap() {
        return new StoreSwap();
    }

    @Bean
    @Lazy(false)
    BaselineMarker resourceStoreBaselineMarker(ConfigurableApplicationContext context) {
        return new BaselineMarker(context);
    }

    @Bean
    static LinkIssuer resourceStoreTestLinkIssuer(ConfigurableApplicationContext context) {
        AtomicBoolean warned = new AtomicBoolean();
        return new LinkIssuer(context.getBeanFactory(), true, new LinkKeys(), () -> {
            // Only WebFlux defines a bean named webHandler.
            if (context.containsBean("webHandler")
                    && !context.containsBean(LinkEndpointConfiguration.MAPPING)
                    && !warned.getAndSet(true)) {
                LogFactory.getLog(ResourceStoreTestConfiguration.class)
                        .warn(
                                "WebFlux has no endpoint for signed links, so this test cannot follow them, and in production only a store on S3 can serve them");
            }
            return RequestAddress.ofTest(context.getEnvironment());
        });
    }
}
