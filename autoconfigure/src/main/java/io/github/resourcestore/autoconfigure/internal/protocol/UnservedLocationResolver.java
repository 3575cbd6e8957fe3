package io.github.resourcestore.autoconfigure.internal.protocol;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.template.TemplateAvailabilityProvider;
import org.springframework.core.io.AbstractResource;
import org.springframework.core.io.ProtocolResolver;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.PropertySourceProcessor;
import org.springframework.util.StringUtils;

/**
 * Explains a {@code store:} location that is read where no store exists. Spring would otherwise take it for a path on
 * the class path. Spring Boot adds this resolver to every context, and to the loaders that it uses before there is a
 * context.
 */
final class UnservedLocationResolver implements ProtocolResolver {

    /** Matches the class-path location that Spring's test framework makes of an unknown prefix, as in {@code @Sql}. */
    private static final Pattern MADE_RELATIVE = Pattern.compile("classpath:/(?:.*/)?(store:.*)");

    /** Set while this resolver calls the loader, which calls this resolver again, to end the recursion. */
    private static final ThreadLocal<Boolean> ASKING = new ThreadLocal<>();

    @Override
    public @Nullable Resource resolve(String location, ResourceLoader loader) {
        if (!location.contains("store:") || ASKING.get() != null) {
            return null;
        }
        Matcher relative = MADE_RELATIVE.matcher(location);
        ASKING.set(true);
        try {
            if (relative.matches()) {
                return loader.getResource(location).exists() ? null : new Unserved(relative.group(1));
            }
            return StoreProtocol.isIn(location) ? orUnserved(location, loader) : null;
        } finally {
            ASKING.remove();
        }
    }

    /**
     * Returns the loader's resource if another resolver handles the location, and otherwise an {@link Unserved}. A
     * loader never refuses an unknown scheme but takes it for part of a plain path, so the result is compared with that
     * for a plain path.
     */
    private static Resource orUnserved(String location, ResourceLoader loader) {
        Resource resource = loader.getResource(location);
        boolean plainPath =
                resource.getClass() == loader.getResource("plain-path").getClass()
                        && resource.getDescription().contains("store:");
        return plainPath ? new Unserved(location) : resource;
    }

    static StoreConfigurationException refusal(String location) {
        return new StoreConfigurationException(
                "'" + location + "' cannot be used here: store: works only where a bean loads a resource through a"
                        + " context that has stores.",
                "For configuration, logging and @Sql, use file: or classpath:. In place of server.ssl.key-store, use an"
                        + " SSL bundle, and in place of @Sql, spring.sql.init; both take store: locations.");
    }

    /**
     * Stands in for a {@code store:} resource where there are no stores. It can be injected, and asked whether it
     * exists. Reading it fails, as a rule not with {@link FileNotFoundException}, because callers skip missing files.
     */
    private static final class Unserved extends AbstractResource {

        private static final Log logger = LogFactory.getLog(UnservedLocationResolver.class);

        private final String location;

        Unserved(String location) {
            this.location = location;
        }

        @Override
        public boolean exists() {
            // No warning when Boot looks for a template named "error" before there are beans. The other templates will
            // be found later.
            if (!StoreProtocol.isCalledBy(TemplateAvailabilityProvider.class)) {
                logger.warn(refusal(location).getMessage());
            }
            return false;
        }

        @Override
        public InputStream getInputStream() throws IOException {
            // A @PropertySource gets FileNotFoundException, since it declares itself whether a missing file may be
            // skipped.
            if (StoreProtocol.isCalledBy(PropertySourceProcessor.class)) {
                logger.warn(refusal(location).getMessage());
                throw new FileNotFoundException(refusal(location).getMessage());
            }
            throw new IOException(refusal(location).getMessage());
        }

        @Override
        public URL getURL() throws IOException {
            throw new IOException(refusal(location).getMessage());
        }

        @Override
        public File getFile() throws IOException {
            throw new IOException(refusal(location).getMessage());
        }

        @Override
        public Resource createRelative(String relativePath) {
            return new Unserved(StringUtils.applyRelativePath(location, relativePath));
        }

        @Override
        public String getDescription() {
            return location;
        }
    }
}
