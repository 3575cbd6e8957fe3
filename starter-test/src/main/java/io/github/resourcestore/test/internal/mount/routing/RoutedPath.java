package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import io.github.resourcestore.test.internal.mount.scratch.SessionFolder;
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
 * @param mounted its place in a store, if it has one
 * @param ended a mount that this thread was given for the path, and that has ended
 */
public record RoutedPath(
        String given,
        String actual,
        String tidy,
        @Nullable Mounted mounted,
        @Nullable Mount ended) {

    static RoutedPath real(String given, String actual, String tidy) {
        return new RoutedPath(given, actual, tidy, null, null);
    }

    public boolean isRedirected() {
        return !actual.equals(given);
    }

    public boolean isMounted() {
        return mounted != null;
    }

    public boolean isMountPoint() {
        return isMounted() && path().equals(mount().directory());
    }

    public Mount mount() {
        return Objects.requireNonNull(mounted).mount;
    }

    public Session session() {
        return Objects.requireNonNull(mounted).session;
    }

    public SessionFolder files() {
        return Objects.requireNonNull(mounted).files;
    }

    public ScratchFolder scratch() {
        return Objects.requireNonNull(mounted).scratch;
    }

    public StorePath path() {
        return Objects.requireNonNull(mounted).path;
    }

    public boolean sharesAStoreWith(RoutedPath other) {
        return isMounted() && other.isMounted() && session().equals(other.session());
    }

    public boolean sharesAMountWith(RoutedPath other) {
        return isMounted() && other.isMounted() && mount() == other.mount();
    }

    public RoutedPath servedFrom(Path file) {
        return new RoutedPath(given, file.toString(), tidy, mounted, ended);
    }

    /** Puts the caller's spelling back into a text of the system's. */
    public @Nullable String restore(@Nullable String text) {
        return text == null || !isRedirected() ? text : text.replace(actual, given);
    }

    /** A path in a store, as it is served at the moment. */
    public record Mounted(Mount mount, Session session, SessionFolder files, ScratchFolder scratch, StorePath path) {}
}
