package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.files.SeedLoader;
import java.util.List;

/**
 * Recognises what Spring reads to set a context up, such as configuration files. That stays real although the class's
 * mount is already in force, or {@code mount = "."} would hide {@code config/application.properties}.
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
            "org.springframework.util.",
            "org.springframework.core.io.",
            "ch.qos.logback.",
            "org.apache.logging.",
            "org.yaml.");

    private ContextLoading() {}

    /** Seeds count too, and of all changes only Boot's opening of its log file. */
    static boolean isCalling(PathUse use) {
        List<String> stack = StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName).toList());
        if (!stack.contains(LOADER)) {
            return false;
        }
        String caller = stack.stream()
                .filter(name -> INTERMEDIARIES.stream().noneMatch(name::startsWith))
                .findFirst()
                .orElse("");
        return use.changes()
                ? caller.startsWith("org.springframework.boot.logging.")
                : caller.startsWith("org.springframework.") || stack.contains(SeedLoader.class.getName());
    }
}
