package io.github.resourcestore.autoconfigure;

import static io.github.resourcestore.WriteOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.autoconfigure.internal.link.LinkEndpointConfiguration;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.DispatcherServlet;

@ExtendWith(OutputCaptureExtension.class)
class SigningConfigurationTest {
    static final String SECRET = "resource-store.signing.secret=0123456789abcdef0123456789abcdef";
    static final String BASE = "resource-store.signing.base-url=https://app.invalid/";
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final AutoConfigurations STORES = AutoConfigurations.of(ResourceStoreAutoConfiguration.class);

    private final WebApplicationContextRunner web = new WebApplicationContextRunner()
            .withConfiguration(STORES)
            .withPropertyValues("resource-store.location=memory:");
    private final ApplicationContextRunner plain = new ApplicationContextRunner()
            .withConfiguration(STORES)
            .withPropertyValues("resource-store.location=memory:");

    private static URI link(ApplicationContext context) {
        return context.getBean(ResourceStore.class).signDownload("a", MINUTE).uri();
    }

    @Test
    void withoutASecretThereIsNoEndpointAndSigningNamesTheProperty() {
        web.withPropertyValues("resource-store.signing.secret=").run(context -> {
            assertThat(context).doesNotHaveBean(LinkEndpointConfiguration.MAPPING);
            assertThatThrownBy(() -> link(context))
                    .isInstanceOf(ResourceStoreException.class)
                    .hasMessageContaining("Set resource-store.signing.secret");
        });
    }

    @Test
    void withoutMvcThereIsNoEndpointAndOnlyAnotherApplicationCanServe() {
        web.withClassLoader(new FilteredClassLoader(DispatcherServlet.class))
                .withPropertyValues(SECRET)
                .run(context -> {
                    assertThat(context).doesNotHaveBean(LinkEndpointConfiguration.MAPPING);
                    assertThatThrownBy(() -> link(context)).hasMessageContaining("only Spring MVC");
                });
        plain.withPropertyValues(SECRET, BASE)
                .run(context ->
                        assertThat(link(context).toString()).startsWith("https://app.invalid/resource-store/signed?"));
    }

    @Test
    void withoutABaseUrlTheAddressIsTheRequests() {
        web.withPropertyValues(SECRET, "spring.mvc.servlet.path=/api").run(context -> {
            assertThatThrownBy(() -> link(context)).hasMessageContaining("Set resource-store.signing.base-url");
            MockHttpServletRequest request = new MockHttpServletRequest();
            request.setContextPath("/shop");
            request.setServerPort(8080);
            RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(request));
            try {
                assertThat(link(context).toString())
                        .startsWith("http://localhost:8080/shop/api/resource-store/signed?");
            } finally {
                RequestContextHolder.resetRequestAttributes();
            }
        });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "secret=hunter2|signing.secret must have at least 32 characters|false",
                "secret=${A_LONG_NAME_OF_A_VARIABLE_THAT_IS_NOT_SET}|placeholder that has no value|false",
                "previous-secrets[0]=hunter2|previous-secrets must have at least 32 characters|true",
                "previous-secrets=${A_LONG_NAME_OF_A_VARIABLE_THAT_IS_NOT_SET}|placeholder that has no value|true",
                "secrets=hunter2|signing.secrets is not a known property|true",
                "key-id=k1|signing.key-id is not a known property|true",
                "base-url=app.invalid|base-url is not an address|false"
            })
    void aMistakeIsAWarningThatShowsNoSecret(String property, String message, boolean signs, CapturedOutput log) {
        plain.withPropertyValues(SECRET, BASE, "resource-store.signing." + property)
                .run(context -> {
                    assertThat(log.getAll()).contains(message).doesNotContain("hunter2", "0123456789abcdef");
                    if (signs) {
                        assertThat(link(context)).hasHost("app.invalid");
                    } else {
                        assertThatThrownBy(() -> link(context))
                                .hasMessageContaining(message)
                                .hasMessageNotContaining("hunter2");
                    }
                });
    }

    @Test
    void whatS3WouldNotSignIsRefusedEverywhere() {
        plain.withPropertyValues(SECRET, BASE, "resource-store.stores.fixed.location=classpath:")
                .run(context -> {
                    ResourceStore store = context.getBean(ResourceStore.class);
                    assertThatThrownBy(() ->
                                    store.signDownload("a", Duration.ofDays(7).plusSeconds(1)))
                            .hasMessageContaining("one second to seven days");
                    assertThatThrownBy(() -> store.signDownload("a", Duration.ofMillis(999)))
                            .hasMessageContaining("one second to seven days");
                    assertThatThrownBy(() -> store.signUpload("a", MINUTE, -1))
                            .hasMessageContaining("from 0 bytes to 5 GiB");
                    assertThatThrownBy(() -> store.signUpload("a", MINUTE, (5L << 30) + 1))
                            .hasMessageContaining("from 0 bytes to 5 GiB");
                    assertThatThrownBy(() -> store.signUpload("a", MINUTE, 1, APPEND))
                            .hasMessageContaining("cannot APPEND");
                    assertThatThrownBy(() -> store.signUpload("a/", MINUTE, 1))
                            .isInstanceOf(InvalidResourcePathException.class);
                    assertThatThrownBy(() -> store.scoped("d").signDownload("../a", MINUTE))
                            .isInstanceOf(InvalidResourcePathException.class);
                    assertThatThrownBy(() -> context.getBean("fixed", ResourceStore.class)
                                    .signUpload("a", MINUTE, 1))
                            .hasMessageContaining("read-only");
                });
    }

    @Test
    void aDecoratorThatALinkMightBypassAndAStoreThatNoNameLeadsToSignNothing() {
        plain.withPropertyValues(SECRET, BASE)
                .withBean(
                        "decorated",
                        ResourceStore.class,
                        () -> new DefaultResourceStore(new ForwardingBackend() {
                            private final StorageBackend files = new MemoryBackend();

                            @Override
                            protected StorageBackend delegate() {
                                return files;
                            }
                        }))
                .withBean(
                        "each",
                        ResourceStore.class,
                        () -> new DefaultResourceStore(new MemoryBackend()),
                        bean -> bean.setScope("prototype"))
                .withBean("view", ResourceStore.class, () -> new DefaultResourceStore(new MemoryBackend()).scoped("d"))
                .run(context -> {
                    assertThatThrownBy(() -> context.getBean("decorated", ResourceStore.class)
                                    .signDownload("a", MINUTE))
                            .hasMessageContaining("isTransparent()");
                    assertThat(List.of("each", "view"))
                            .allSatisfy(name -> assertThatThrownBy(() -> context.getBean(name, ResourceStore.class)
                                            .signDownload("a", MINUTE))
                                    .hasMessageContaining("must be a singleton bean"));
                });
    }
}
