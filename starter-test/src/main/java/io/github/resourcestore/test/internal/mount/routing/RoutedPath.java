package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import io.github.resourcestore.test.internal.mount.scratch.MountedSessionFiles;
import io.github.resourcestore.test.internal.session.Session;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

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

    public MountedSessionFiles files() {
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

    RoutedPath at(String file, StorePath path) {
        return new RoutedPath(
                given, file, tidy, new Mounted(mount(), session(), files(), scratch(), path, null, null), ended);
    }

    RoutedPath leadingOutTo(RoutedPath real) {
        return new RoutedPath(
                given,
                actual,
                tidy,
                new Mounted(mount(), session(), files(), scratch(), path(), unusableName(), real),
                ended);
    }

    /** The real place if a link in the mount leads there, and otherwise this one. */
    public RoutedPath behindLinks() {
        return mounted == null || mounted.outside == null ? this : mounted.outside;
    }

    RoutedPath unusable(UnusableName why) {
        return new RoutedPath(
                given,
                scratch().name() + "-nowhere" + PathStrings.SEPARATOR + "missing",
                tidy,
                new Mounted(mount(), session(), files(), scratch(), path(), why, null),
                ended);
    }

    public @Nullable UnusableName unusableName() {
        return mounted == null ? null : mounted.unusableName;
    }

    /** For a call that would make the name. */
    public void requireUsableName() throws IOException {
        UnusableName why = unusableName();
        if (why != null) {
            throw why.kind() == UnusableName.Kind.DEVICE
                    ? new NoSuchFileException(actual, null, why.reason())
                    : new FileSystemException(actual, null, why.reason());
        }
    }

    public boolean emulatesWindows() {
        return isMounted() && session().plain().emulatesWindows();
    }

    /**
     * The same place with its last name as the caller spelt it, which is what Windows gives a file that is renamed to
     * it.
     */
    public RoutedPath asTyped() {
        String name = NameRules.withoutFinalDots(tidy.substring(tidy.lastIndexOf(PathStrings.SEPARATOR) + 1));
        String stored = path().toString();
        return isMountPoint() || stored.endsWith(name) || !StringUtils.endsWithIgnoreCase(stored, name)
                ? this
                : at(
                        actual.substring(0, actual.length() - name.length()).concat(name),
                        StorePath.of(stored.substring(0, stored.length() - name.length())
                                .concat(name)));
    }

    public RoutedPath servedFrom(Path file) {
        return new RoutedPath(given, file.toString(), tidy, mounted, ended);
    }

    /** Puts the caller's spelling back into a text of the system's. */
    public @Nullable String restore(@Nullable String text) {
        return text == null || !isRedirected() ? text : text.replace(actual, given);
    }

    /** A path in a store, as it is served at the moment. */
    public record Mounted(
            Mount mount,
            Session session,
            MountedSessionFiles files,
            ScratchFolder scratch,
            StorePath path,
            @Nullable UnusableName unusableName,
            @Nullable RoutedPath outside) {}
}
