package io.github.resourcestore.test.internal.spring;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.context.SpringBootContextLoader;

/**
 * Starts a slice without Boot's background warm-up, which loads Jackson, Tomcat and more that a slice has no use for.
 */
final class SliceContextLoader extends SpringBootContextLoader {

    @Override
    protected SpringApplication getSpringApplication() {
        SpringApplication application = super.getSpringApplication();
        // Matched by prefix, because Boot's major versions name the listener differently.
        application.setListeners(application.getListeners().stream()
                .filter(listener -> !listener.getClass().getSimpleName().startsWith("BackgroundPreinitializ"))
                .toList());
        return application;
    }
}
