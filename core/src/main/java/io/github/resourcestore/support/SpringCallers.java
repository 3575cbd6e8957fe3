package io.github.resourcestore.support;

import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Tells which part of Spring is calling a resource. Two parts assume that every resource is on disk, and offer no other
 * way to tell them apart from an application's calls.
 */
final class SpringCallers {

    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    private static final Set<String> STATIC_FILES = Set.of(
            "org.springframework.web.servlet.resource.PathResourceResolver",
            "org.springframework.web.servlet.resource.ResourceHandlerUtils",
            "org.springframework.web.reactive.resource.PathResourceResolver",
            "org.springframework.web.reactive.resource.ResourceHandlerUtils");

    private SpringCallers() {}

    /** MVC's or WebFlux's search for a static file. */
    static boolean isStaticFileResolver() {
        return callerIs(STATIC_FILES::contains);
    }

    /** The expansion of a pattern, which is about to walk the real disk. */
    static boolean isPatternResolver() {
        return callerIs("org.springframework.core.io.support.PathMatchingResourcePatternResolver"::equals);
    }

    private static boolean callerIs(Predicate<String> wanted) {
        return STACK.walk(frames -> frames.map(StackWalker.StackFrame::getDeclaringClass)
                .filter(type -> !type.getPackageName().equals(SpringCallers.class.getPackageName()))
                .limit(1)
                .flatMap(type -> Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass))
                .map(Class::getName)
                .anyMatch(wanted));
    }
}
