package io.github.resourcestore.autoconfigure.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.autoconfigure.StorageBackendFactory;
import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.backend.resource.ResourceBackend;
import java.io.File;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.Assert;

/**
 * Finds the back end for one configured location.
 *
 * @param store the store's name; null for the default store
 * @param property the property that holds the location, to name in errors
 */
record LocationLookup(ApplicationContext context, @Nullable String store, String property, String location) {

    /** Matches a scheme of at least two characters, since a single letter before the colon is a Windows drive. */
    private static final Pattern SCHEME = Pattern.compile("([A-Za-z][A-Za-z0-9+.*-]+):.*", Pattern.DOTALL);

    private static final String KNOWN =
            "Use a folder, file:, classpath:, memory: or s3://bucket/prefix, or add a scheme with a StorageBackendFactory bean.";

    StorageBackend backend(boolean sync) {
        if (location.isEmpty() || location.equalsIgnoreCase("file:")) {
            throw new StoreConfigurationException(property + " names no location.", KNOWN);
        }
        // Boot leaves a placeholder that it cannot resolve as it is, and it would become a folder's name.
        if (location.contains("${")) {
            throw failure("holds a placeholder that has no value", "Set that property or environment variable.");
        }
        if (location.matches("(?is)(file:)?~([/\\\\].*)?")) {
            throw failure("starts with a ~ that only a shell expands", "Write ${user.home} in its place.");
        }
        Matcher matcher = SCHEME.matcher(location);
        try {
            return matcher.matches()
                    ? forScheme(matcher.group(1).toLowerCase(Locale.ROOT), sync)
                    : new DiskBackend(Path.of(location), sync);
        } catch (IllegalArgumentException ex) {
            throw (RuntimeException) failure("is not valid: " + ex.getMessage(), "Correct the location.")
                    .initCause(ex);
        }
    }

    private StorageBackend forScheme(String scheme, boolean sync) {
        Optional<StorageBackendFactory> factory = context.getBeanProvider(StorageBackendFactory.class)
                .orderedStream()
                .filter(candidate -> candidate.scheme().equalsIgnoreCase(scheme))
                .findFirst();
        if (factory.isPresent()) {
            return factory.get() instanceof StoreAwareFactory aware
                    ? aware.create(location, store)
                    : factory.get().create(location);
        }
        String rest = location.substring(scheme.length() + 1);
        return switch (scheme) {
            case "file" -> new DiskBackend(folder(rest), sync);
            case "memory" -> new MemoryBackend();
            case "classpath", "classpath*" -> new ResourceBackend(context, "classpath:" + rest);
            case "store" -> throw failure("points at another store", "Inject that store and call scoped(directory).");
            default -> forProtocol(scheme);
        };
    }

    /**
     * Converts what follows {@code file:} to a path. Accepts both what people type, such as {@code file:./My Files},
     * and the percent-encoded form that {@code Path.toUri()} gives.
     */
    private static Path folder(String afterScheme) {
        String path = afterScheme;
        if (path.startsWith("//")) {
            Assert.isTrue(
                    path.startsWith("///"),
                    "after file:// comes a host name. Write file:/absolute/path or file:relative/path");
            path = path.substring(2);
        }
        if (File.separatorChar == '\\' && path.matches("/[A-Za-z]:.*")) {
            path = path.substring(1);
        }
        boolean encoded = path.contains("%") && !path.matches("(?s).*%(?!\\p{XDigit}{2}).*");
        return Path.of(encoded ? URLDecoder.decode(path.replace("+", "%2B"), UTF_8) : path);
    }

    private StorageBackend forProtocol(String scheme) {
        if (loaderKnowsProtocol()) {
            return new ResourceBackend(context, location);
        }
        String action = scheme.equals("s3")
                ? "Add the dependency io.github.resourcestore:resource-store-spring-boot-starter-s3."
                : KNOWN;
        throw failure("has the scheme '" + scheme + "', which nothing in this application handles", action);
    }

    /**
     * Returns whether the context can load the location's scheme. A resource loader never refuses an unknown scheme but
     * takes it for part of a plain path, so the result is compared with that for a plain path.
     */
    private boolean loaderKnowsProtocol() {
        String base = location.endsWith("/") ? location : location + "/";
        if (context instanceof DefaultResourceLoader loader
                && loader.getProtocolResolvers().stream()
                        .anyMatch(resolver -> resolver.resolve(base, loader) != null)) {
            return true;
        }
        return context.getResource(base).getClass()
                != context.getResource("plain-path").getClass();
    }

    private StoreConfigurationException failure(String problem, String action) {
        String shown = location.replaceFirst("//.*@", "//***@");
        return new StoreConfigurationException(property + " is '" + shown + "', which " + problem + ".", action);
    }
}
