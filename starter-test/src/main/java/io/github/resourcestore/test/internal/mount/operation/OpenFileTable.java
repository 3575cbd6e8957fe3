package io.github.resourcestore.test.internal.mount.operation;

import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.recording.OperationCapture;
import io.github.resourcestore.test.internal.session.PlainAccess;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The files that are open in any mount. They are keyed by file descriptor, because a stream, its channel and a Mockito
 * spy of the stream all share that.
 */
public final class OpenFileTable {

    /** Set while the JDK opens a file that it closes itself, as in {@code Files.readString}. */
    private static final ThreadLocal<boolean[]> WHOLE_FILE = ThreadLocal.withInitial(() -> new boolean[1]);

    private final Map<FileDescriptor, OpenHandle> handles = new ConcurrentHashMap<>();

    @Nullable
    public OpenHandle find(@Nullable Object descriptor) {
        return descriptor == null ? null : handles.get(descriptor);
    }

    public boolean isEmpty() {
        return handles.isEmpty();
    }

    /**
     * Opens a file in a mount, and starts the {@code READ} or {@code WRITE} operation that lasts until it is closed.
     *
     * @param mode how the file is written; null to read
     * @param keepsContent false if opening truncates the file
     * @return the stream or channel that the opener gave
     */
    public Object open(RoutedPath given, @Nullable WriteMode mode, boolean keepsContent, Opener opener)
            throws IOException {
        PlainAccess session = given.session().plain();
        // Clear the flag now: a rule's callback may open other files before this one is open, and those can leak.
        boolean[] whole = WHOLE_FILE.get();
        boolean mayLeak = !whole[0];
        whole[0] = false;
        LogEntry entry = mode == null
                ? LogEntry.of(OperationType.READ, given.path())
                : LogEntry.of(OperationType.WRITE, given.path(), null, mode);
        OperationCapture capture = session.start(entry);
        OpenHandle handle = new OpenHandle(given, capture, mode);
        Opened opened;
        if (mode == null) {
            opened = capture.takeEffect(
                    () -> {
                        if (given.emulatesWindows()) {
                            given.requireUsableName();
                        }
                        return opener.open(PlainOperations.answered(given, true));
                    },
                    null);
        } else {
            opened = capture.step(() -> {
                given.requireUsableName();
                if (keepsContent) {
                    session.storeAnswer(given.path());
                }
                handle.beginVersion(keepsContent);
                return opener.open(given);
            });
        }
        handles.put(opened.descriptor, handle);
        handle.opened(opened.owner, mayLeak);
        return opened.owner;
    }

    @Nullable
    public OpenHandle remove(Object descriptor) {
        return handles.remove(descriptor);
    }

    /** Ends the operation of a handle, after {@link #remove} and the closing of its descriptor. */
    public void closed(OpenHandle handle) throws IOException {
        handle.closed(handles.isEmpty());
    }

    /** Runs an open whose file the JDK closes itself. It cannot leak, so no stack trace is taken for a leak report. */
    public static Object openWhole(IoSupplier<Object> opening) throws IOException {
        boolean[] whole = WHOLE_FILE.get();
        whole[0] = true;
        try {
            return opening.get();
        } finally {
            whole[0] = false;
        }
    }

    /** Tells the open handles of a rename, so that a file which is open goes on under its new path. */
    public void follow(RoutedPath from, RoutedPath to) {
        if (from.sharesAStoreWith(to)) {
            handles.values().forEach(handle -> handle.follow(from, to));
        }
    }

    /** Lets the JDK open the file. */
    @FunctionalInterface
    public interface Opener {
        Opened open(RoutedPath place) throws IOException;
    }

    /** A stream or a channel, and its descriptor. */
    public record Opened(Closeable owner, FileDescriptor descriptor) {}
}
