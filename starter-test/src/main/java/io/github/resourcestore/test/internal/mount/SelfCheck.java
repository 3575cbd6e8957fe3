package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.mount.routing.Mount;
import io.github.resourcestore.test.internal.mount.routing.MountPoint;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import org.springframework.util.Assert;

/**
 * Runs the main kinds of hooked call on a trial mount, and checks the log. A JDK in which a hook point has moved then
 * fails here, instead of letting a test write to the real disk.
 */
final class SelfCheck {

    private static final List<String> EXPECTED = List.of(
            "write 'a', 2 bytes",
            "read 'a', 2 bytes",
            "write 'a', 1 byte",
            "move 'a' to 'b'",
            "write 'b' [APPEND], 1 byte",
            "read 'b', 3 bytes",
            "list ''",
            "delete 'b'");

    private SelfCheck() {}

    static void run(MountRuntime runtime) throws IOException {
        // The mount point does not exist, so a call whose hook is missing fails and writes nothing.
        Path point = Path.of(runtime.area().name() + "-check");
        TestStoreBackend store = new TestStoreBackend(null, null);
        runtime.moveToDisk(store);
        store.lifecycle()
                .install(new Mount(runtime.mounts(), MountPoint.of(point), StorePath.ROOT, store::session, null));
        try {
            use(point);
            List<String> logged =
                    store.session().log().all().stream().map(LogEntry::toString).toList();
            Assert.state(logged.equals(EXPECTED), () -> "its file classes gave " + logged + " for " + EXPECTED);
        } finally {
            store.lifecycle().reset();
        }
    }

    private static void use(Path point) throws IOException {
        String a = point.resolve("a").toString();
        Path b = point.resolve("b");
        try (OutputStream out = new FileOutputStream(a)) {
            out.write(new byte[2]);
        }
        try (InputStream in = new FileInputStream(a)) {
            in.readNBytes(new byte[2], 0, 2);
        }
        try (RandomAccessFile file = new RandomAccessFile(a, "rw")) {
            file.write(1);
        }
        Assert.state(new File(a).renameTo(new File(b.toString())), "File.renameTo was not routed");
        try (FileChannel channel = DirectFiles.PROVIDER.newFileChannel(b, Set.of(StandardOpenOption.APPEND))) {
            channel.write(ByteBuffer.allocate(1));
        }
        try (FileChannel channel = DirectFiles.PROVIDER.newFileChannel(b.toRealPath(), Set.of())) {
            channel.read(ByteBuffer.allocate(8));
        }
        DirectFiles.entries(point);
        DirectFiles.PROVIDER.delete(b);
    }
}
