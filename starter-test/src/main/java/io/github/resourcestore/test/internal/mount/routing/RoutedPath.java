package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.mount.scratch.ScratchBackend;
import io.github.resourcestore.test.internal.session.Session;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a path that a caller gave leads.
 *
 * @param given as the caller spelt it
 * @param actual what the system is asked for instead
 * @param tidy the absolute path that the caller means
 * @param mount the mount that it is in, or null
 */
public record RoutedPath(
        String given, String actual, String tidy, @Nullable Mounted mount) {

    static RoutedPath real(String given, String tidy) {
        return new RoutedPath(given, given, tidy, null);
    }

    public boolean isRedirected() {
        return !actual.equals(given);
    }

    public boolean isMounted() {
        return mount != null;
    }

    public Session session() {
        return Objects.requireNonNull(mount).session;
    }

    public ScratchBackend scratch() {
        return Objects.requireNonNull(mount).scratch;
    }

    public StorePath path() {
        return Objects.requireNonNull(mount).path;
    }

    public boolean sharesAStoreWith(RoutedPath other) {
        return isMounted() && other.isMounted() && session().equals(other.session());
    }

    public RoutedPath servedFrom(Path file) {
        return new RoutedPath(given, file.toString(), tidy, mount);
    }

    /** Puts the caller's spelling back into a text of the system's. */
    @Nullable
    public String restore(@Nullable String text) {
        return text == null || !isRedirected() ? text : text.replace(actual, given);
    }

    /** A path in a store, as it is served at the moment. */
    public record Mounted(String point, Session session, ScratchBackend scratch, StorePath path) {}
}
