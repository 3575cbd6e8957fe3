package io.github.resourcestore.autoconfigure.internal.protocol;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.ResourcePatternResolver;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Expands {@code store:} patterns, and leaves every other location to the loader that the context would have used.
 * Replacing a context's resource loader is Spring's only hook for patterns. The context has no getter for the loader
 * that is replaced, hence the reflection.
 */
public final class StorePatternResolver implements ResourcePatternResolver {

    // Each of these three members is null if the Spring version in use has renamed it.
    public static final @Nullable Field OWN_LOADER =
            ReflectionUtils.findField(GenericApplicationContext.class, "resourceLoader", ResourceLoader.class);
    public static final @Nullable Field OWN_PATTERNS = ReflectionUtils.findField(
            AbstractApplicationContext.class, "resourcePatternResolver", ResourcePatternResolver.class);
    public static final @Nullable Method BY_PATH =
            ReflectionUtils.findMethod(DefaultResourceLoader.class, "getResourceByPath", String.class);

    public static final boolean POSSIBLE = OWN_LOADER != null && OWN_PATTERNS != null && BY_PATH != null;

    private final StoreProtocol protocol;
    private final @Nullable ResourceLoader applicationLoader;
    private final ResourceLoader singles;
    private final ResourcePatternResolver patterns;

    StorePatternResolver(GenericApplicationContext context, StoreProtocol protocol) {
        this.protocol = protocol;
        this.applicationLoader = (ResourceLoader) read(OWN_LOADER, context);
        this.singles = applicationLoader != null ? applicationLoader : ownPathsOf(context);
        this.patterns = applicationLoader instanceof ResourcePatternResolver own
                ? own
                : (ResourcePatternResolver) Objects.requireNonNull(read(OWN_PATTERNS, context));
    }

    private static @Nullable Object read(@Nullable Field field, Object target) {
        ReflectionUtils.makeAccessible(Objects.requireNonNull(field));
        return ReflectionUtils.getField(field, target);
    }

    @Override
    public Resource[] getResources(String location) throws IOException {
        return StoreProtocol.isIn(location) ? protocol.expand(location) : patterns.getResources(location);
    }

    /** Delegates without looking for {@code store:}, because the context has already asked its protocol resolvers. */
    @Override
    public Resource getResource(String location) {
        return singles.getResource(location);
    }

    /** Returns the class loader for a context that was given none. No other context calls this. */
    @Override
    public @Nullable ClassLoader getClassLoader() {
        return applicationLoader != null ? applicationLoader.getClassLoader() : ClassUtils.getDefaultClassLoader();
    }

    /**
     * Returns a loader that behaves as the context does when it has no loader. A web context, for example, has its own
     * meaning for a plain path.
     */
    private static ResourceLoader ownPathsOf(GenericApplicationContext context) {
        return new DefaultResourceLoader() {

            @Override
            public @Nullable ClassLoader getClassLoader() {
                return context.getClassLoader();
            }

            @Override
            protected Resource getResourceByPath(String path) {
                ReflectionUtils.makeAccessible(Objects.requireNonNull(BY_PATH));
                return (Resource) Objects.requireNonNull(ReflectionUtils.invokeMethod(BY_PATH, context, path));
            }
        };
    }
}
