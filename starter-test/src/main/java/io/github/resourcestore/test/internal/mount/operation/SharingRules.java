package io.github.resourcestore.test.internal.mount.operation;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.files.OpenFiles;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.text.Callers;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * Under {@code emulateWindows()}, refuses what Windows refuses while a file is open, with the exception that its JVM
 * throws.
 */
final class SharingRules {
    private SharingRules() {}

    static void checkDelete(RoutedPath place) throws IOException {
        Optional<String> pinned = why(place, OpenFiles::whyPinned);
        // Exempt ZipFile's OPEN_DELETE. On Windows it has the system delete the file at its close, which works.
        // Elsewhere it deletes the open file itself, which would be refused here.
        if (pinned.isPresent() && !Callers.classNames().contains("java.util.zip.ZipFile$Source")) {
            throw new FileSystemException(place.actual(), null, pinned.get());
        }
    }

    static void checkTarget(CopyMode mode, RoutedPath from, RoutedPath to) throws IOException {
        if (mode == CopyMode.DELETES_TARGET) {
            checkDelete(to);
        } else if (mode == CopyMode.RENAMES) {
            boolean ontoAFolder = to.emulatesWindows() && DirectFiles.isDirectory(Path.of(to.actual()), NOFOLLOW_LINKS);
            deny(
                    ontoAFolder
                            ? Optional.of("emulateWindows: on Windows, a rename does not replace a folder")
                            : why(to, OpenFiles::whyOpen),
                    from,
                    to);
        }
    }

    static void checkSourceOfMove(RoutedPath from, RoutedPath to) throws IOException {
        Optional<String> pinned = why(from, OpenFiles::whyPinned);
        if (pinned.isPresent()) {
            throw new FileSystemException(from.actual(), to.actual(), pinned.get());
        }
        deny(why(from, OpenFiles::whyOpenBelow), from, to);
    }

    private static void deny(Optional<String> reason, RoutedPath from, RoutedPath to) throws AccessDeniedException {
        if (reason.isPresent()) {
            throw new AccessDeniedException(from.actual(), to.actual(), reason.get());
        }
    }

    private static Optional<String> why(RoutedPath place, BiFunction<OpenFiles, StorePath, Optional<String>> question) {
        return place.emulatesWindows() ? question.apply(place.scratch().openFiles(), place.path()) : Optional.empty();
    }
}
