package io.github.resourcestore.autoconfigure.internal.protocol;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.ApplicationObjectSupport;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.io.ProtocolResolver;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.Assert;

/**
 * Resolves {@code store:a/b.txt} in the default store, and {@code store://name/a/b.txt} in the store bean of that name.
 */
public final class StoreProtocol implements ProtocolResolver {

    private static final String SCHEME = "store:";

    private final ListableBeanFactory beans;

    private StoreProtocol(ListableBeanFactory beans) {
        this.beans = beans;
    }

    /** Returns whether a location starts with {@code store:}. */
    static boolean isIn(String location) {
        return location.startsWith(SCHEME);
    }

    @Override
    public @Nullable Resource resolve(String location, ResourceLoader loader) {
        return isIn(location) ? parse(location).resource() : null;
    }

    /**
     * Refuses a {@code store:} pattern where {@link StorePatternResolver} cannot be installed. Spring's own resolver
     * then gets the pattern, and is recognized here when it asks for the pattern's root directory.
     */
    private static @Nullable Resource refusePattern(String location, ResourceLoader loader) {
        if (isIn(location) && location.matches(".*[:/]") && isCalledBy(PathMatchingResourcePatternResolver.class)) {
            throw new IllegalStateException("Cannot search '" + location + "': store: patterns do not work with this"
                    + " version of Spring. Call ResourceStore.find(pattern), or upgrade resource-store");
        }
        return null;
    }

    static boolean isCalledBy(Class<?> type) {
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.anyMatch(frame -> type.isAssignableFrom(frame.getDeclaringClass())));
    }

    /**
     * Returns the files that a pattern matches, in listing order. A location without a wildcard gives one resource, as
     * in Spring.
     */
    Resource[] expand(String location) throws IOException {
        Place place = parse(location);
        if (!place.path.contains("*") && !place.path.contains("?")) {
            return new Resource[] {place.resource()};
        }
        Assert.isTrue(
                !place.path.endsWith("/"),
                () -> "Cannot resolve '" + location + "': a pattern matches files, not directories");
        try {
            Stream<ResourceInfo> files = place.store.find(place.path);
            return files.map(file -> place.store.resource(file.path())).toArray(Resource[]::new);
        } catch (ResourceStoreException ex) {
            throw new IOException(ex.getMessage(), ex);
        }
    }

    private Place parse(String location) {
        String rest = location.substring(SCHEME.length());
        if (!rest.startsWith("//") || rest.startsWith("///")) {
            return new Place(beans.getBean(ResourceStore.class), rest.isEmpty() ? "/" : rest);
        }
        int slash = rest.indexOf('/', 2);
        String name = slash < 0 ? rest.substring(2) : rest.substring(2, slash);
        if (!beans.containsBean(name) || !beans.isTypeMatch(name, ResourceStore.class)) {
            throw new IllegalArgumentException("Cannot resolve '" + location + "': no store is named '" + name
                    + "'. The stores are " + Arrays.toString(beans.getBeanNamesForType(ResourceStore.class))
                    + ". For a path in the default store, write store:path with no slashes");
        }
        return new Place(beans.getBean(name, ResourceStore.class), slash < 0 ? "/" : rest.substring(slash));
    }

    /**
     * Registers the protocol with a context. Its constructor takes no argument, since autowiring this early would
     * create the application's factory beans.
     */
    public static final class Registrar extends ApplicationObjectSupport implements BeanFactoryPostProcessor {
        @Override
        public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
            var context = (ConfigurableApplicationContext) obtainApplicationContext();
            StoreProtocol protocol = new StoreProtocol(beans);
            if (!StorePatternResolver.POSSIBLE) {
                context.addProtocolResolver(StoreProtocol::refusePattern);
            } else if (context instanceof GenericApplicationContext generic) {
                generic.setResourceLoader(new StorePatternResolver(generic, protocol));
            }
            context.addProtocolResolver(protocol);
            FileValueGuard.guard(beans, context);
        }
    }

    private record Place(ResourceStore store, String path) {

        Resource resource() {
            return store.resource(path);
        }
    }
}
