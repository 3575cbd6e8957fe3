package io.github.resourcestore.autoconfigure.internal.link;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import jakarta.servlet.Filter;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.MockServletContext;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.filter.FormContentFilter;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;

/** An MVC application with a secret and the stores {@code resourceStore}, {@code other} and {@code own}, and a client for it. */
final class Site implements AutoCloseable {
    static final String SECRET = "0123456789abcdef0123456789abcdef";
    static final Duration MINUTE = Duration.ofMinutes(1);

    final AnnotationConfigWebApplicationContext context = new AnnotationConfigWebApplicationContext();
    final ResourceStore store;
    private final MockMvc mvc;

    Site(Path folder, List<Class<?>> more, String... properties) {
        TestPropertyValues.of(
                        "resource-store.location=" + folder,
                        "resource-store.sync=false",
                        "resource-store.stores.other.location=memory:",
                        "resource-store.signing.base-url=http://localhost",
                        "resource-store.signing.secret=" + SECRET)
                .and(properties)
                .applyTo(context);
        context.setServletContext(new MockServletContext());
        context.register(ResourceStoreAutoConfiguration.class, Mvc.class);
        more.forEach(context::register);
        context.refresh();
        store = context.getBean(ResourceStore.class);
        mvc = MockMvcBuilders.webAppContextSetup(context)
                .addFilters(new FormContentFilter())
                .addFilters(context.getBeansOfType(Filter.class).entrySet().stream()
                        .filter(bean -> bean.getKey().equals("springSecurityFilterChain"))
                        .map(Map.Entry::getValue)
                        .toArray(Filter[]::new))
                .build();
    }

    static MockHttpServletRequestBuilder request(SignedRequest signed) {
        return request(signed, signed.uri().toString());
    }

    static MockHttpServletRequestBuilder request(SignedRequest signed, String url) {
        MockHttpServletRequestBuilder request =
                MockMvcRequestBuilders.request(HttpMethod.valueOf(signed.method()), URI.create(url));
        signed.headers().forEach(request::header);
        return request;
    }

    MockHttpServletResponse send(MockHttpServletRequestBuilder request) throws Exception {
        return mvc.perform(request).andReturn().getResponse();
    }

    MockHttpServletResponse get(SignedRequest signed, String... headers) throws Exception {
        MockHttpServletRequestBuilder request = request(signed);
        for (int i = 0; i < headers.length; i += 2) {
            request.header(headers[i], headers[i + 1]);
        }
        return send(request);
    }

    int put(SignedRequest signed, String content) throws Exception {
        return send(request(signed).content(content)).getStatus();
    }

    @Override
    public void close() {
        context.close();
    }

    @EnableWebMvc
    static class Mvc {
        @Bean
        ResourceStore own() {
            return new DefaultResourceStore(new MemoryBackend());
        }
    }
}
