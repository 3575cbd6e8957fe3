package io.github.resourcestore.autoconfigure;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceStore;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.OverridingClassLoader;
import org.springframework.util.ClassUtils;

/** Runs the starter on a copy of Spring in which a private field that it reads has another name. */
class RenamedSpringFieldTest {

    @Test
    void onlyPatternsAreTurnedOff() throws Exception {
        ClassLoader loader = new OverridingClassLoader(getClass().getClassLoader()) {
            @Override
            protected byte[] transformIfNecessary(String name, byte[] bytes) {
                return !name.equals(GenericApplicationContext.class.getName())
                        ? bytes
                        : new String(bytes, ISO_8859_1)
                                .replace("\0\016resourceLoader", "\0\016loaderOfAnyKey")
                                .getBytes(ISO_8859_1);
            }

            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.startsWith("org.springframework.") || name.startsWith("io.github.");
            }
        };
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(loader);
        try {
            Object application = loader.loadClass(Application.class.getName())
                    .getConstructor()
                    .newInstance();

            assertThat(((Callable<?>) application).call())
                    .asString()
                    .startsWith(
                            "content; Cannot search 'store:docs/': store: patterns do not work with this version of Spring");
        } finally {
            Thread.currentThread().setContextClassLoader(before);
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
