package io.github.resourcestore.autoconfigure;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceStore;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.OverridingClassLoader;
import org.springframework.util.ClassUtils;

/** Runs the starter on a copy of Spring in which a member that it uses has another name. */
class OtherSpringVersionTest {

    @Test
    void onlyPatternsAreTurnedOff() throws Exception {
        assertThat(run(
                        Application.class,
                        GenericApplicationContext.class,
                        "\0\016resourceLoader",
                        "\0\016loaderOfAnyKey"))
                .startsWith(
                        "content; Cannot search 'store:docs/': store: patterns do not work with this version of Spring");
    }

    @Test
    void aBootThatIsTooOldForNamedStoresIsNamed() throws Exception {
        assertThat(run(WithANamedStore.class, BeanDefinition.class, "isFallback", "isFellback"))
                .startsWith("A named store needs Spring Boot 3.4 or later");
    }

    private String run(Class<?> main, Class<?> changed, String from, String to) throws Exception {
        ClassLoader loader = new OverridingClassLoader(getClass().getClassLoader()) {
            @Override
            protected byte[] transformIfNecessary(String name, byte[] bytes) {
                return !name.equals(changed.getName())
                        ? bytes
                        : new String(bytes, ISO_8859_1).replace(from, to).getBytes(ISO_8859_1);
            }

            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.startsWith("org.springframework.") || name.startsWith("io.github.");
            }
        };
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(loader);
        try {
            Object application =
                    loader.loadClass(main.getName()).getConstructor().newInstance();

            return (String) ((Callable<?>) application).call();
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    public static final class WithANamedStore implements Callable<String> {
        @Override
        public String call() {
            try (var context = new AnnotationConfigApplicationContext()) {
                TestPropertyValues.of("resource-store.stores.archive.location=memory:")
                        .applyTo(context);
                context.register(ResourceStoreAutoConfiguration.class);
                return catchThrowable(context::refresh).getMessage();
            }
        }
    }

    public static final class Application implements Callable<String> {
        @Override
        public String call() throws IOException {
            try (var context = new AnnotationConfigApplicationContext()) {
                TestPropertyValues.of("resource-store.location=memory:").applyTo(context);
                context.register(ResourceStoreAutoConfiguration.class);
                context.refresh();
                context.getBean(ResourceStore.class).writeString("docs/a.txt", "content");
                return context.getResource("store:docs/a.txt").getContentAsString(UTF_8) + "; "
                        + catchThrowable(() -> context.getResources("store:docs/*.txt"))
                                .getMessage();
            }
        }
    }
}
