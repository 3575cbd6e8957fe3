package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.files.SeedLoader;
import java.util.List;

/**
 * Recognises what Spring reads to set a context up, such as configuration files, and JUnit's {@code @CsvFileSource}.
 * That stays real although the class's mount is already in force, or {@code mount = "."} would hide
 * {@code config/application.properties}.
 */
final class ContextLoading {

    private static final String LOADER =
            "org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate";

    /** These open files for their caller. */
    private static final List<String> INTERMEDIARIES = List.of(
            "java.",
            "javax.",
            "jdk.",
            "sun.",
            "com.sun.",
            "io.github.resourcestore.test.internal.mount.",
            "io.github.resourcestore.test.internal.text.",
            "org.springframework.util.",
            "org.springframework.core.io.",
            "ch.qos.logback.",
            "org.apache.logging.",
            "org.yaml.");

    private ContextLoading() {}

    /** Seeds count too. */
    static boolean isReading(List<String> stack) {
        String caller = stack.stream()
                .filter(name -> INTERMEDIARIES.stream().noneMatch(name::startsWith))
                .findFirst()
                .orElse("");
        return stack.contains(LOADER)
                ? caller.startsWith("org.springframework.") || stack.contains(SeedLoader.class.getName())
                : caller.startsWith("org.junit.jupiter.params.");
    }
}
