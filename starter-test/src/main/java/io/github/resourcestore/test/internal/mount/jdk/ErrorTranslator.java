package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns a failure, whether the system's or an injected one, into the exception that the JDK would throw for the path
 * that the caller gave.
 */
public final class ErrorTranslator {

    private ErrorTranslator() {}

    /** Returns the exception that the constructor of a {@code java.io} stream would throw. */
    static FileNotFoundException onOpen(IOException ex, RoutedPath place) {
        if (ex instanceof FileNotFoundException known
                && !(place.isRedirected() && String.valueOf(ex.getMessage()).contains(place.actual()))) {
            return known;
        }
        boolean bySystem = ex instanceof FileNotFoundException;
        FileNotFoundException shown = new FileNotFoundException(
                bySystem ? place.restore(ex.getMessage()) : place.given() + " (" + reason(ex) + ")");
        if (!bySystem) {
            shown.initCause(ex);
        }
        return hinted(shown, place);
    }

    /** Returns the reason for a failure without its path, in the words of the operating system if it has none. */
    static String reason(IOException ex) {
        if (!(ex instanceof FileSystemException onFile)) {
            return String.valueOf(ex.getMessage());
        }
        if (onFile.getReason() != null) {
            return onFile.getReason();
        }
        return ex instanceof NoSuchFileException
                ? "No such file or directory"
                : ex instanceof FileAlreadyExistsException ? "File exists" : "Permission denied";
    }

    /**
     * Returns the exception that a method of {@code Files} would throw.
     *
     * @param second the call's second path; null if it has only one
     */
    static IOException onPaths(IOException ex, RoutedPath first, @Nullable RoutedPath second) {
        if (!(ex instanceof FileSystemException original)) {
            FileSystemException wrapped = new FileSystemException(
                    first.given(), second == null ? null : second.given(), first.restore(ex.getMessage()));
            wrapped.initCause(ex);
            return wrapped;
        }
        String file = restore(original.getFile(), first, second);
        String other = restore(original.getOtherFile(), first, second);
        String reason = restore(original.getReason(), first, second);
        if (Objects.equals(file, original.getFile()) && Objects.equals(other, original.getOtherFile())) {
            return ex;
        }
        try {
            return hinted(
                    ex.getClass()
                            .getConstructor(String.class, String.class, String.class)
                            .newInstance(file, other, reason),
                    first);
        } catch (ReflectiveOperationException withoutReason) {
            return ex instanceof DirectoryNotEmptyException
                    ? new DirectoryNotEmptyException(file)
                    : ex instanceof NotDirectoryException
                            ? new NotDirectoryException(file)
                            : new FileSystemException(file, other, reason);
        }
    }

    /** Puts the caller's path back into a text. If both actual paths occur in the text, the longer is the one meant. */
    private static @Nullable String restore(@Nullable String text, RoutedPath first, @Nullable RoutedPath second) {
        boolean ofSecond = second != null
                && text != null
                && text.contains(second.actual())
                && (!text.contains(first.actual())
                        || second.actual().length() > first.actual().length());
        return (second != null && ofSecond ? second : first).restore(text);
    }

    /**
     * For a starting bean, adds the test store's hint on why a file is missing. The hint is a suppressed exception,
     * because the message must stay the JDK's.
     */
    private static <T extends IOException> T hinted(T failure, RoutedPath place) {
        if (place.isMounted() && place.session().plain().isForABean()) {
            place.session()
                    .plain()
                    .whyMissing(place.path())
                    .ifPresent(hint -> failure.addSuppressed(new IOException(hint)));
        }
        return failure;
    }
}
