package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.internal.link.Link;
import java.util.Map;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;

/** Maps the endpoint for signed links. It is imported if a signing secret is set, and by the test starter. */
@ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class LinkEndpointConfiguration {
    public static final String MAPPING = "resourceStoreLinkMapping";

    /** Orders the mapping before the controllers, because a controller may match every path. */
    @Bean(MAPPING)
    SimpleUrlHandlerMapping resourceStoreLinkMapping(ApplicationContext context) {
        return new SimpleUrlHandlerMapping(Map.of(Link.ENDPOINT, new LinkEndpoint(context)), -2);
    }
}
