package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** The files in a scratch folder that the plain API has open, and what Windows would forbid because of them. */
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

    /** Whoever has a deleted file open is not in the way of the next file with its name. */
    public void forget(StorePath path) {
        if (!open.isEmpty()) {
            open.removeIf(file -> file.path().equals(path));
        }
    }

    /**
     * Why the file cannot be deleted or renamed. The streams of {@code java.io} forbid that, and those of
     * {@code java.nio} allow it.
     */
    public Optional<String> whyPinned(StorePath path) {
        return why(file -> file.isJavaIo() && file.path().equals(path));
    }

    public Optional<String> whyPinnedBelow(StorePath directory) {
        return why(file -> file.isJavaIo() && isBelow(file, directory));
    }

    /** Why the file cannot be replaced in one step, which any open handle forbids. */
    public Optional<String> whyOpen(StorePath path) {
        return why(file -> file.path().equals(path));
    }

    /** Why the folder cannot be renamed. */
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

    /** One stream or channel. */
    public interface Opened {
        StorePath path();

        void goOnAs(StorePath path);

        boolean isJavaIo();

        /** Its kind, for a message. */
        String holder();
    }
}
