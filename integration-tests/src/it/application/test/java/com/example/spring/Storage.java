package com.example.spring;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.nio.file.Path;
import java.util.Map;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** Starts an application whose default store and store {@code inbox} are of one kind. */
enum Storage {
    DISK,
    TEST_STORE;

    ConfigurableApplicationContext start(Path folder, SpringApplicationBuilder application) {
        if (this == DISK) {
            application.properties(
                    "resource-store.location=" + folder.resolve("default"),
                    "resource-store.stores.inbox.location=" + folder.resolve("inbox"));
        } else {
            application.initializers((GenericApplicationContext context) -> {
                context.registerBean(
                        "resourceStore",
                        ResourceStore.class,
                        () -> CapturingResourceStore.inMemory(),
                        bean -> bean.setPrimary(true));
                context.registerBean("inbox", ResourceStore.class, () -> CapturingResourceStore.inMemory());
            });
        }
        return application.run();
    }

    /** With every auto-configuration, and with files that are there before any other bean. */
    static SpringApplicationBuilder application(
            WebApplicationType type, Map<String, String> files, Class<?>... sources) {
        return new SpringApplicationBuilder(Defaults.class)
                .sources(sources)
                .web(type)
                .registerShutdownHook(false)
                .properties("server.port=0", "server.shutdown=immediate")
                .initializers(context -> context.getBeanFactory().addBeanPostProcessor(new BeanPostProcessor() {
                    @Override
                    public Object postProcessAfterInitialization(Object bean, String name) {
                        if (bean instanceof ResourceStore store) {
                            files.forEach((path, text) -> store.writeString(path, text));
                        }
                        return bean;
                    }
                }));
    }

    @EnableAutoConfiguration
    static class Defaults {}
}
