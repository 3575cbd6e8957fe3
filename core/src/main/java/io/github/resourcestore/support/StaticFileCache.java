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
 * Caches one look-up for all that Spring asks before it sends a static file: whether it exists, its modification time
 * and its length. A resource chain reuses a resource for later requests, and each of those makes a fresh look-up.
 *
 * <p>Spring assumes that every resource is on disk, and only the call stack tells its calls from an application's.
 */
final class StaticFileCache {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Pattern RESOLVERS = Pattern.compile(
            "org\\.springframework\\.web\\.(servlet|reactive)\\.resource\\.(PathResourceResolver|ResourceHandlerUtils)");

    /** How long a look-up stays valid, in case its request ends without a read. */
    private static final long LIFE_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** The cached look-up. Guarded by {@code this}, as are {@code keptAt} and {@code timeTaken}. */
    private @Nullable ResourceInfo kept;

    private long keptAt;
    private boolean timeTaken;

    private StaticFileCache() {}

    /**
     * Returns a new cache if the caller is the static resource resolver of Spring MVC or WebFlux, and otherwise null.
     */
    static @Nullable StaticFileCache forCaller() {
        return callerIs(RESOLVERS.asMatchPredicate()) ? new StaticFileCache() : null;
    }

    /** Whether the caller is Spring's pattern resolver, which is about to walk the real disk. */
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

    /** Forgets the look-up. Called when the content is read, which ends a request. */
    void clear() {
        keep(null, false);
    }

    /**
     * Returns the cached look-up, unless it is stale. Spring asks for the modification time once in each request, so a
     * second such question means a new request.
     */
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
