package io.github.resourcestore.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;

/** A test's link fits the test's own server. */
@ExtendWith(OutputCaptureExtension.class)
class TestLinkAddressTest {

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(ResourceStoreAutoConfiguration.class))
            .withUserConfiguration(ResourceStoreTestConfiguration.class)
            .withPropertyValues("local.server.port=8443");

    private static URI link(ApplicationContext context) {
        return context.getBean(ResourceStore.class)
                .signDownload("a", Duration.ofMinutes(1))
                .uri();
    }

    @ParameterizedTest
    @CsvSource({
        "server.ssl.bundle=web, https",
        "server.ssl.key-store=a.p12, https",
        "server.ssl.enabled=false, http",
        "server.port=0, http"
    })
    void itHasTheServersScheme(String property, String scheme) {
        runner.withPropertyValues(property)
                .run(context -> assertThat(link(context)).hasScheme(scheme).hasPort(8443));
    }

    @Test
    void inWebFluxItComesWithOneWarning(CapturedOutput log) {
        runner.withBean("webHandler", Object.class)
                .run(context -> List.of(link(context), link(context))
                        .forEach(link -> assertThat(link).hasHost("localhost")));

        assertThat(log.getAll()).containsOnlyOnce("only a store on S3 can serve them");
    }
}
