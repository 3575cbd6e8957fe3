package com.example.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.aot.DisabledInAotMode;

/** The default store's folder is missing and cannot be made. */
@DisabledInAotMode
class HealthTest {

    private static int status(String property, Class<?>... sources) throws Exception {
        return statusWith(
                List.of("resource-store.stores.inbox.location=memory:", "resource-store.read-only=true", property),
                sources);
    }

    private static int statusWith(List<String> properties, Class<?>... sources) throws Exception {
        try (ConfigurableApplicationContext context = Storage.application(WebApplicationType.SERVLET, Map.of(), sources)
                .properties(properties.toArray(String[]::new))
                .run()) {
            URI health = URI.create("http://127.0.0.1:"
                    + context.getEnvironment().getProperty("local.server.port") + "/actuator/health");
            return HttpClient.newHttpClient()
                    .send(HttpRequest.newBuilder(health).build(), HttpResponse.BodyHandlers.discarding())
                    .statusCode();
        }
    }

    @Test
    void theDefaultStoreCountsOnlyIfItIsConfiguredOrUsed() throws Exception {
        assertThat(status("nothing=set", UsesInbox.class)).isEqualTo(200);
        assertThat(status("nothing=set", UsesDefault.class)).isEqualTo(503);
        assertThat(status("resource-store.location=file:./storage")).isEqualTo(503);
    }

    @Test
    void anApplicationThatHasOnlyAddedTheStarterIsUp() throws Exception {
        assertThat(statusWith(List.of("resource-store.read-only=true"))).isEqualTo(200);
        assertThat(statusWith(List.of("resource-store.read-only=true"), UsesDefault.class))
                .isEqualTo(503);
    }

    record UsesInbox(@Qualifier("inbox") ResourceStore store) {}

    record UsesDefault(ResourceStore store) {}
}
