package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.backend.StorePath;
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
record Place(
        String given, String actual, String tidy, @Nullable Mounted mount) {

    static Place real(String given, String tidy) {
        return new Place(given, given, tidy, null);
    }

    boolean isRedirected() {
        return !actual.equals(given);
    }

    boolean isMounted() {
        return mount != null;
    }

    Session session() {
        return Objects.requireNonNull(mount).session;
    }

    Scratch scratch() {
        return Objects.requireNonNull(mount).scratch;
    }

    StorePath path() {
        return Objects.requireNonNull(mount).path;
    }

    boolean sharesAStoreWith(Place other) {
        return isMounted() && other.isMounted() && session().equals(other.session());
    }

    Place servedFrom(Path file) {
        return new Place(given, file.toString(), tidy, mount);
    }

    /** Puts the caller's spelling back into a text of the system's. */
    @Nullable
    String restore(@Nullable String text) {
        return text == null || !isRedirected() ? text : text.replace(actual, given);
    }

    /** A path in a store, as it is served at the moment. */
    record Mounted(String point, Session session, Scratch scratch, StorePath path) {}
}
