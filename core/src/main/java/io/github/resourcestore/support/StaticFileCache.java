package io.github.resourcestore.support;

import io.github.resourcestore.ResourceInfo;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lets one look-up answer all that Spring asks before it sends a static file: whether it is there, its time and its
 * length. A resource chain keeps a resource for later requests, and each of those makes a look-up of its own.
 *
 * <p>Spring assumes that every resource is on disk, and only the stack tells its calls from an application's.
 */
final class StaticFileCache {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Pattern RESOLVERS = Pattern.compile(
            "org\\.springframework\\.web\\.(servlet|reactive)\\.resource\\.(PathResourceResolver|ResourceHandlerUtils)");

    /** Bounds the use of a look-up whose request ended without a read. */
    private static final long LIFE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private @Nullable ResourceInfo kept;
    private long keptAt;
    private boolean timeTaken;

    private StaticFileCache() {}

    /** Null unless the caller is MVC's or WebFlux's search for a static file. */
    static @Nullable StaticFileCache forCaller() {
        return callerIs(RESOLVERS.asMatchPredicate()) ? new StaticFileCache() : null;
    }

    /** Whether the caller expands a pattern, and is about to walk the real disk. */
    static boolean isSearchedByPattern() {
        return callerIs("org.springframework.core.io.support.PathMatchingResourcePatternResolver"::equals);
    }

    private static boolean callerIs(Predicate<String> wanted) {
        return STACK.walk(frames -> frames.map(StackWalker.StackFrame::getDeclaringClass)
                .filter(type -> !type.getPackageName().equals(StaticFileCache.class.getPackageName()))
                .limit(1)
                .flatMap(type -> Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass))
                .map(Class::getName)
                .anyMatch(wanted));
    }

    Optional<ResourceInfo> get(boolean forTime, Supplier<Optional<ResourceInfo>> lookUp) {
        return recent(forTime).or(() -> Optional.ofNullable(keep(lookUp.get().orElse(null), forTime)));
    }

    /** The read ends a request. */
    void clear() {
        keep(null, false);
    }

    /** Spring asks for the time once in a request, so a second question is another request's. */
    private synchronized Optional<ResourceInfo> recent(boolean forTime) {
        boolean stale = (forTime && timeTaken) || System.nanoTime() - keptAt >= LIFE_NANOS;
        timeTaken |= forTime;
        return Optional.ofNullable(stale ? null : kept);
    }

    private synchronized @Nullable ResourceInfo keep(@Nullable ResourceInfo info, boolean forTime) {
        kept = info;
        keptAt = System.nanoTime();
        timeTaken = forTime;
        return info;
    }
}
