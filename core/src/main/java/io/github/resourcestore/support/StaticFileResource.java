package io.github.resourcestore.support;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceInfo;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.DescriptiveResource;
import org.springframework.core.io.Resource;

/**
 * A file that Spring sends as a static file. One look-up answers all that Spring asks first: whether it is there, its time and its length.
 * A resource chain keeps a resource for later requests, and each of those makes a look-up of its own.
 *
 * <p>Spring assumes that such a resource is on disk, and only the stack tells its calls from an application's.
 */
final class StaticFileResource extends StoreResource {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);
    private static final Pattern RESOLVERS = Pattern.compile(
            "org\\.springframework\\.web\\.(servlet|reactive)\\.resource\\.(PathResourceResolver|ResourceHandlerUtils)");

    /** Bounds the use of a look-up whose request ended without a read. */
    private static final long LIFE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private @Nullable ResourceInfo kept;
    private long keptAt;
    private boolean timeTaken;

    private StaticFileResource(StoreResource plain) {
        super(plain.store, plain.path, false);
    }

    /** The given resource, or one of this kind if MVC or WebFlux is looking for a static file. */
    static Resource ifServed(Supplier<StoreResource> resource) {
        if (!callerIs(RESOLVERS.asMatchPredicate())) {
            return resource.get();
        }
        try {
            StoreResource plain = resource.get();
            return plain.directory ? plain : new StaticFileResource(plain);
        } catch (InvalidResourcePathException ex) {
            // No file can have this name. WebFlux would answer an exception with 500.
            return new DescriptiveResource(ex.getMessage());
        }
    }

    /** Whether the caller expands a pattern, and is about to walk the real disk. */
    static boolean isSearchedByPattern() {
        return callerIs("org.springframework.core.io.support.PathMatchingResourcePatternResolver"::equals);
    }

    private static boolean callerIs(Predicate<String> wanted) {
        return STACK.walk(frames -> frames.map(StackWalker.StackFrame::getDeclaringClass)
                .filter(type -> !type.getPackageName().equals(StaticFileResource.class.getPackageName()))
                .limit(1)
                .flatMap(type -> Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass))
                .map(Class::getName)
                .anyMatch(wanted));
    }

    @Override
    public boolean isReadable() {
        return info(false).isPresent();
    }

    @Override
    public long contentLength() throws IOException {
        return existing(() -> info(false)).size();
    }

    @Override
    public long lastModified() throws IOException {
        return existing(() -> info(true)).lastModified().toEpochMilli();
    }

    @Override
    public InputStream getInputStream() throws IOException {
        keep(null, false);
        return super.getInputStream();
    }

    private Optional<ResourceInfo> info(boolean forTime) {
        return recent(forTime).or(() -> Optional.ofNullable(keep(lookUp().orElse(null), forTime)));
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
