package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.operation.OpenFileTable;
import io.github.resourcestore.test.internal.mount.operation.OpenHandle;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Handles the hooks on the reads, writes and transfers of file channels, and on the closing of descriptors. */
public final class ChannelAdapter {

    private static final int BUFFER_SIZE = 64 * 1024;

    /** Whether {@code transferFrom} to a position beyond the end grows the file. Before Java 20 it did nothing. */
    private static final boolean TRANSFERS_GROW = Runtime.version().feature() >= 20;

    private final OpenFileTable open;

    /** Receives the descriptor of the channel that this thread is opening, because a channel does not expose it. */
    private static final ThreadLocal<FileDescriptor[]> OPENING = new ThreadLocal<>();

    public ChannelAdapter(OpenFileTable open) {
        this.open = open;
    }

    /** Runs a call that opens a channel, and returns the channel with its descriptor. */
    OpenFileTable.Opened opening(Invocation call) throws IOException {
        FileDescriptor[] noted = new FileDescriptor[1];
        OPENING.set(noted);
        try {
            Closeable channel = (Closeable) call.proceed();
            return new OpenFileTable.Opened(
                    channel, Objects.requireNonNull(noted[0], "This JDK makes its channels in an unknown way"));
        } finally {
            OPENING.set(null);
        }
    }

    public Object handle(Invocation call) throws IOException {
        String method = call.method();
        if (method.equals("open")) {
            FileDescriptor[] noted = OPENING.get();
            if (noted != null) {
                noted[0] = (FileDescriptor) call.argument(0);
            }
            return call.pass();
        }
        if (open.isEmpty()) {
            return call.pass();
        }
        if (method.equals("close")) {
            return close(call);
        }
        boolean transfers = method.startsWith("transfer");
        OpenHandle handle = call.argument(0) instanceof FileDescriptor descriptor
                ? open.find(descriptor)
                : handleOf(call, call.argument(0));
        if (transfers
                && (handle != null || handleOf(call, call.argument(method.equals("transferTo") ? 3 : 1)) != null)) {
            return method.equals("transferTo") ? transferTo(call) : transferFrom(call);
        }
        if (handle == null) {
            return call.pass();
        }
        if (method.equals("read") || method.equals("write")) {
            return move(call, handle);
        }
        handle.noteDisorder();
        return call.pass();
    }

    private @Nullable OpenHandle handleOf(Invocation call, Object channel) {
        return call.site().isInstance(channel) ? open.find(call.field(channel, "fd", FileDescriptor.class)) : null;
    }

    private Object close(Invocation call) throws IOException {
        OpenHandle handle = open.remove(call.argument(0));
        if (handle == null) {
            return call.pass();
        }
        try {
            return call.proceed();
        } finally {
            open.closed(handle);
        }
    }

    /** Sends a channel's read or write, with one buffer or several, through the file's handle. */
    private static Object move(Invocation call, OpenHandle handle) throws IOException {
        boolean single = call.argument(1) instanceof ByteBuffer;
        List<ByteBuffer> buffers = single
                ? List.of((ByteBuffer) call.argument(1))
                : List.of((ByteBuffer[]) call.argument(1))
                        .subList((Integer) call.argument(2), (Integer) call.argument(2) + (Integer) call.argument(3));
        long position = single ? (Long) call.argument(2) : -1;
        long length = 0;
        for (ByteBuffer buffer : buffers) {
            length += buffer.remaining();
        }
        OpenHandle.Transfer transfer = (done, count) -> {
            if (position >= 0) {
                call.replace(2, position + done);
            }
            return moveAtMost(count, buffers, call);
        };
        if (position >= 0) {
            handle.noteDisorder();
        }
        long moved = call.method().equals("read")
                ? handle.read(length, transfer)
                : handle.write(length, transfer, size -> contentOf(buffers, (int) size));
        return single ? (Object) (int) moved : (Object) moved;
    }

    /** Runs the JDK's read or write with the buffers' limits lowered for the moment to so many bytes in all. */
    private static long moveAtMost(long count, List<ByteBuffer> buffers, Invocation call) throws IOException {
        int[] limits = new int[buffers.size()];
        long left = count;
        for (int i = 0; i < limits.length; i++) {
            ByteBuffer buffer = buffers.get(i);
            limits[i] = buffer.limit();
            buffer.limit(buffer.position() + (int) Math.min(left, buffer.remaining()));
            left -= buffer.remaining();
        }
        try {
            return ((Number) call.proceed()).longValue();
        } finally {
            for (int i = limits.length - 1; i >= 0; i--) {
                buffers.get(i).limit(limits[i]);
            }
        }
    }

    private static byte[] contentOf(List<ByteBuffer> buffers, int size) {
        ByteBuffer content = ByteBuffer.allocate(size);
        buffers.forEach(buffer -> content.put(buffer.duplicate()));
        return content.array();
    }

    /** Copies through a buffer, because the system's own transfer would move the bytes past all hooks. */
    private static Object transferTo(Invocation call) throws IOException {
        FileChannel source = (FileChannel) call.argument(0);
        long position = (Long) call.argument(1);
        long count = (Long) call.argument(2);
        if (position < 0 || count <= 0) {
            return call.pass();
        }
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(count, BUFFER_SIZE));
        long done = 0;
        while (done < count
                && source.read(buffer.clear().limit((int) Math.min(buffer.capacity(), count - done)), position + done)
                        > 0) {
            done += ((WritableByteChannel) call.argument(3)).write(buffer.flip());
            if (buffer.hasRemaining()) {
                break;
            }
        }
        return done;
    }

    private static Object transferFrom(Invocation call) throws IOException {
        FileChannel target = (FileChannel) call.argument(0);
        long position = (Long) call.argument(2);
        long count = (Long) call.argument(3);
        if (position < 0 || count <= 0 || (!TRANSFERS_GROW && position > target.size())) {
            return call.pass();
        }
        ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(count, BUFFER_SIZE));
        long done = 0;
        while (done < count
                && ((ReadableByteChannel) call.argument(1))
                                .read(buffer.clear().limit((int) Math.min(buffer.capacity(), count - done)))
                        > 0) {
            for (buffer.flip(); buffer.hasRemaining(); ) {
                done += target.write(buffer, position + done);
            }
        }
        return done;
    }
}
