package io.github.resourcestore.autoconfigure.internal.webflux;

import io.github.resourcestore.internal.StoreNames;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityResultHandler;

/** Imported where WebFlux is on the class path. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
public final class WebFluxConfiguration {

    @Bean(StoreNames.OWN + "fileResultHandler")
    FileResultHandler fileResultHandler(ObjectProvider<ResponseEntityResultHandler> springs) {
        return new FileResultHandler(springs);
    }
}
