package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.files.SeedLoader;
import java.util.List;

/**
 * Recognises the reads by which Spring sets a context up, as of configuration files, and those of JUnit's
 * {@code @CsvFileSource}. They go to the real folder although the class's mount is already in force. Otherwise
 * {@code mount = "."} would hide {@code config/application.properties}.
 */
final class ContextLoading {

    private static final String LOADER =
            "org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate";

    /** Packages that open files on behalf of their caller, and so are skipped in the search for that caller. */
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

    /** Returns whether the class names on a stack show such a read. Loading a store's seed counts too. */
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
