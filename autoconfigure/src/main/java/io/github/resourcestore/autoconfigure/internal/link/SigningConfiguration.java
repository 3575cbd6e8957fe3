package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.autoconfigure.internal.properties.SigningProperties;
import java.io.IOException;
import java.util.Optional;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Lets every store bean sign links, and serves them where there is Spring MVC. */
@Configuration(proxyBeanMethods = false)
@Import(LinkEndpointConfiguration.class)
public final class SigningConfiguration {
    public static final String ISSUER = "resourceStoreLinkIssuer";

    @Bean(ISSUER)
    static LinkIssuer resourceStoreLinkIssuer(ConfigurableApplicationContext context) {
        SigningProperties properties =
                Binder.get(context.getEnvironment()).bindOrCreate(SigningProperties.PREFIX, SigningProperties.class);
        properties.warnings().forEach(LogFactory.getLog(SigningConfiguration.class)::warn);
        Optional<String> obstacle = properties.obstacle();
        String given = properties.address();
        return new LinkIssuer(context.getBeanFactory(), false, properties.keys(), () -> {
            if (obstacle.isPresent()) {
                throw new IOException(obstacle.get());
            }
            boolean served = context.containsBean(LinkEndpointConfiguration.MAPPING);
            // An application without a web server may sign links that another application serves. The bean "webHandler"
            // means that this one runs WebFlux.
            if (!served && (given.isEmpty() || context.containsBean("webHandler"))) {
                throw new IOException(
                        "only Spring MVC can serve this store's links. In an application without a web server, set "
                                + SigningProperties.PREFIX + ".base-url to one that has the same store and secret");
            }
            return given.isEmpty() ? RequestAddress.current(context.getEnvironment()) : given;
        });
    }
}
