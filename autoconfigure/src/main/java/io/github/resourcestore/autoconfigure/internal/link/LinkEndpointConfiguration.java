package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.internal.link.Link;
import java.util.Map;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;

/** Maps the endpoint. It is imported where there is a secret, and by the test starter. */
@ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class LinkEndpointConfiguration {
    public static final String MAPPING = "resourceStoreLinkMapping";

    /** It comes before the controllers, one of which may take every path. */
    @Bean(MAPPING)
    SimpleUrlHandlerMapping resourceStoreLinkMapping(ApplicationContext context) {
        return new SimpleUrlHandlerMapping(Map.of(Link.ENDPOINT, new LinkEndpoint(context)), -2);
    }
}
