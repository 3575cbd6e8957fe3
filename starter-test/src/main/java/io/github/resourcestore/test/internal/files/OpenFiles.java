package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Tracks the files that are open through a mount, and tells what Windows would forbid because of them. */
public final class OpenFiles {
    private final Set<Opened> open = ConcurrentHashMap.newKeySet();

    public void add(Opened file) {
        open.add(file);
    }

    public void remove(Opened file) {
        open.remove(file);
    }

    public void renamed(StorePath from, StorePath to) {
        open.stream().filter(file -> file.path().equals(from)).forEach(file -> file.goOnAs(to));
    }

    /** Forgets the handles of a deleted file, so that they do not block the next file with its name. */
    public void forget(StorePath path) {
        if (!open.isEmpty()) {
            open.removeIf(file -> file.path().equals(path));
        }
    }

    /**
     * Returns why Windows could not delete or rename the file, or empty if it could. An open {@code java.io} stream
     * forbids both, while those of {@code java.nio} allow them.
     */
    public Optional<String> whyPinned(StorePath path) {
        return why(file -> file.isJavaIo() && file.path().equals(path));
    }

    public Optional<String> whyPinnedBelow(StorePath directory) {
        return why(file -> file.isJavaIo() && isBelow(file, directory));
    }

    /** Returns why Windows could not replace the file in one step, which any open handle forbids; empty if it could. */
    public Optional<String> whyOpen(StorePath path) {
        return why(file -> file.path().equals(path));
    }

    /** Returns why Windows could not rename the folder, which any open file below it forbids; empty if it could. */
    public Optional<String> whyOpenBelow(StorePath directory) {
        return why(file -> isBelow(file, directory));
    }

    private static boolean isBelow(Opened file, StorePath directory) {
        return file.path().toString().startsWith(directory.prefix());
    }

    private Optional<String> why(Predicate<Opened> inTheWay) {
        return open.stream()
                .filter(inTheWay)
                .findFirst()
                .map(file ->
                        "The process cannot access the file because it is being used by another process (emulateWindows: "
                                + Visible.path(file.path().toString()) + " is still open in a " + file.holder() + ")");
    }

    /** One open stream or channel. */
    public interface Opened {
        StorePath path();

        /** Notes that the open file was renamed. */
        void goOnAs(StorePath path);

        boolean isJavaIo();

        /** Returns the kind of stream or channel, for a message. */
        String holder();
    }
}
