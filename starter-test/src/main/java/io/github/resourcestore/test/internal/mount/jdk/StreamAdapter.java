package io.github.resourcestore.test.internal.mount.jdk;

import static io.github.resourcestore.WriteOption.APPEND;

import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.operation.OpenFileTable;
import io.github.resourcestore.test.internal.mount.operation.OpenHandle;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.PathUse;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Handles the hooks on the native methods of {@code FileInputStream}, {@code FileOutputStream} and
 * {@code RandomAccessFile}.
 */
public final class StreamAdapter {

    /** The bit of {@code RandomAccessFile}'s mode that allows writing. */
    private static final int READ_WRITE = 2;

    private final PathRouter router;
    private final GuardRegistry guards;
    private final OpenFileTable open;

    public StreamAdapter(PathRouter router, GuardRegistry guards, OpenFileTable open) {
        this.router = router;
        this.guards = guards;
        this.open = open;
    }

    public Object handle(Invocation call) throws IOException {
        if (call.method().startsWith("open")) {
            return open(call);
        }
        OpenHandle handle = open.isEmpty() ? null : open.find(descriptor(call));
        if (handle == null) {
            return call.pass();
        }
        return call.method().startsWith("read") ? read(call, handle) : write(call, handle);
    }

    private static @Nullable FileDescriptor descriptor(Invocation call) {
        return (FileDescriptor) call.field(call.argument(0), "fd", FileDescriptor.class);
    }

    private Object open(Invocation call) throws IOException {
        String given = (String) call.argument(1);
        if (given.isEmpty() || router.isScratch(given) || PathRouter.isUnrouted()) {
            return call.pass();
        }

        // RandomAccessFile passes its mode bits, FileOutputStream its append flag, and FileInputStream neither.
        Object option = call.count() > 2 ? call.argument(2) : null;
        boolean random = option instanceof Integer bits && (bits & READ_WRITE) != 0;
        boolean writing = random || option instanceof Boolean;
        RoutedPath place = router.locate(given, PathUse.of(writing, true));
        if (!place.isRedirected() && !writing) {
            return call.pass();
        }
        try {
            return open(call, place, writing, random, Boolean.TRUE.equals(option));
        } catch (IOException ex) {
            throw ErrorTranslator.onOpen(ex, place);
        }
    }

    private Object open(Invocation call, RoutedPath place, boolean writing, boolean random, boolean appending)
            throws IOException {
        if (writing) {
            guards.check("write", place);
            router.createMissingParent(place);
        }
        OpenFileTable.Opener opener = served -> {
            call.replace(1, served.actual());
            call.proceed();
            return new OpenFileTable.Opened((Closeable) call.argument(0), Objects.requireNonNull(descriptor(call)));
        };
        if (!place.isMounted()) {
            return opener.open(place);
        }
        WriteMode mode = appending ? WriteMode.of(APPEND) : WriteMode.REPLACE;
        return open.open(place, writing ? mode : null, random || appending, opener);
    }

    private static Object read(Invocation call, OpenHandle handle) throws IOException {
        if (call.count() == 1) {
            int[] value = {-1};
            handle.read(1, (done, count) -> {
                value[0] = (Integer) call.proceed();
                return value[0] < 0 ? -1 : 1;
            });
            return value[0];
        }
        if (isOutOfBounds(call)) {
            return call.pass();
        }
        return (int) handle.read((Integer) call.argument(3), (done, count) -> {
            call.replace(3, (int) count);
            return (Integer) call.proceed();
        });
    }

    private static Object write(Invocation call, OpenHandle handle) throws IOException {
        if (call.argument(0) instanceof RandomAccessFile) {
            handle.noteDisorder();
        }
        if (call.argument(1) instanceof Integer value) {
            return handle.write(
                    1,
                    (done, count) -> {
                        call.proceed();
                        return 1;
                    },
                    length -> new byte[] {value.byteValue()});
        }
        if (isOutOfBounds(call)) {
            return call.pass();
        }
        int offset = (Integer) call.argument(2);
        return handle.write(
                (Integer) call.argument(3),
                (done, count) -> {
                    call.replace(2, offset + (int) done);
                    call.replace(3, (int) count);
                    call.proceed();
                    return count;
                },
                length -> Arrays.copyOfRange((byte[]) call.argument(1), offset, offset + (int) length));
    }

    /**
     * Returns whether the array or its range is invalid. Such a call is left to the JDK, which throws the right
     * exception.
     */
    private static boolean isOutOfBounds(Invocation call) {
        int offset = (Integer) call.argument(2);
        int length = (Integer) call.argument(3);
        return !(call.argument(1) instanceof byte[] bytes)
                || offset < 0
                || length < 0
                || length > bytes.length - offset;
    }
}
