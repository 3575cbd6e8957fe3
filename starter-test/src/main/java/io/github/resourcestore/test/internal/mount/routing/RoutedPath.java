package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.mount.scratch.MountedSessionFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import io.github.resourcestore.test.internal.session.Session;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * The result of routing a path that a caller gave. The accessors for the mount, session, files, scratch folder and
 * store path may be used only if {@link #isMounted}.
 *
 * @param given the path as the caller spelt it
 * @param actual the path that the operating system gets instead
 * @param tidy the absolute path that the caller means, without {@code .} and {@code ..} segments
 * @param mounted the path's place in a store; null if no mount serves it
 * @param ended a mount of the path that this thread was given but that serves it no longer, so that changes are
 *     refused; otherwise null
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

    /**
     * Returns whether the system gets another path than the caller gave. That can also hold outside a mount, as for a
     * log file or a missing folder above a mount point.
     */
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

    /** Returns a copy that records the real path to which a link in the mount leads. */
    RoutedPath leadingOutTo(RoutedPath real) {
        return new RoutedPath(
                given,
                actual,
                tidy,
                new Mounted(mount(), session(), files(), scratch(), path(), unusableName(), real),
                ended);
    }

    /** Returns the real path if a link in the mount leads out to one, and otherwise this path. */
    public RoutedPath behindLinks() {
        return mounted == null || mounted.outside == null ? this : mounted.outside;
    }

    /** Returns a copy that leads into a folder that does not exist, so that the system finds no file. */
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

    /** Throws if the path has an {@link UnusableName}. Calls that would create the name check this first. */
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
     * Returns this path with its last name in the caller's case and not the stored one. That is the name which Windows
     * gives a file that is renamed to this path.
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

    /** Returns a copy for which the system gets another file, while the log keeps the same store path. */
    public RoutedPath servedFrom(Path file) {
        return new RoutedPath(given, file.toString(), tidy, mounted, ended);
    }

    /** Replaces the actual path with the caller's in a text from the system, such as an error message. */
    public @Nullable String restore(@Nullable String text) {
        return text == null || !isRedirected() ? text : text.replace(actual, given);
    }

    /**
     * A path's place in a store, as it is served at the moment.
     *
     * @param unusableName why no file can have this path; null if one can
     * @param outside the real path, if a link leads out of the mount; otherwise null
     */
    public record Mounted(
            Mount mount,
            Session session,
            MountedSessionFiles files,
            ScratchFolder scratch,
            StorePath path,
            @Nullable UnusableName unusableName,
            @Nullable RoutedPath outside) {}
}
