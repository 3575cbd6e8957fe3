package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.APPEND;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.s3.S3Backend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/** What child JVMs run: a job, then a folder or an S3 endpoint, then the job's own arguments. */
final class Worker {

    static final int THREADS = 4;

    private Worker() {}

    public static void main(String[] args) throws Exception {
        ResourceStore store = storeAt(args[1]);
        switch (args[0]) {
            case "hold" ->
                store.write("d/held", out -> {
                    out.write(Victim.content(7));
                    waitForGo();
                });
            case "race" -> race(store, args);
            case "race-beside-backup" -> {
                Thread backup = new Thread(() -> readForever(Path.of(args[1])));
                backup.setDaemon(true);
                backup.start();
                race(store, args);
            }
            case "lock" -> {
                try (FileChannel channel = FileChannel.open(
                        Path.of(args[1], ".resource-store-lock"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE)) {
                    channel.lock();
                    waitForGo();
                }
            }
            case "stream" -> stream(store, Long.parseLong(args[2]));
            case "streams" -> streams(store);
            case "fill" -> fill(store, Path.of(args[1]));
            case "accent" ->
                report(
                        () -> store.readString("é.txt"),
                        () -> store.writeString("é.txt", "new"),
                        () -> store.list(""),
                        () -> store.readString("d/plain.txt"));
            default -> throw new IllegalArgumentException(args[0]);
        }
    }

    private static ResourceStore storeAt(String place) {
        if (place.startsWith("ceph:")) {
            return Ceph.start(place).getBean(ResourceStore.class);
        }
        return new DefaultResourceStore(
                place.startsWith("http")
                        ? new S3Backend(S3ProxyServer.client(URI.create(place)), S3ProxyServer.BUCKET, "worker")
                        : new DiskBackend(Path.of(place)));
    }

    private static void race(ResourceStore store, String[] args) throws IOException {
        waitForGo();
        Race.valueOf(args[2]).run(store, args[3], Integer.parseInt(args[4])).forEach(System.out::println);
    }

    private static void readForever(Path root) {
        while (true) {
            for (File file : root.toFile().listFiles()) {
                try (InputStream in = Files.newInputStream(file.toPath())) {
                    in.transferTo(OutputStream.nullOutputStream());
                } catch (IOException ex) {
                    // It has gone since it was listed.
                }
            }
        }
    }

    private static void waitForGo() throws IOException {
        System.out.println("ready");
        System.in.transferTo(OutputStream.nullOutputStream());
    }

    private static void stream(ResourceStore store, long mebibytes) {
        CRC32 written = new CRC32();
        CRC32 read = new CRC32();
        byte[] block = new byte[1 << 20];
        new Random(1).nextBytes(block);
        store.write("huge", out -> {
            for (long i = 0; i < mebibytes; i++) {
                written.update(ByteBuffer.wrap(block).putLong(i).array());
                out.write(block);
            }
        });
        long size =
                store.read("huge", in -> new CheckedInputStream(in, read).transferTo(OutputStream.nullOutputStream()));
        store.delete("huge");
        System.out.println(size + " bytes, " + (read.getValue() == written.getValue() ? "intact" : "damaged"));
    }

    /** Twelve open writes, which would need 192 MB if each held a part. */
    private static void streams(ResourceStore store) throws IOException {
        List<ResourceOutputStream> open = IntStream.range(0, 12)
                .mapToObj(i -> store.newOutputStream("many/" + i))
                .toList();
        byte[] block = new byte[1 << 20];
        for (int i = 0; i < 17; i++) {
            for (OutputStream out : open) {
                out.write(block);
            }
        }
        for (OutputStream out : open) {
            out.close();
        }
        System.out.println(store.find("many/*").mapToLong(ResourceInfo::size).sum() >> 20);
        store.deleteAll("many");
    }

    private static void fill(ResourceStore store, Path root) {
        store.writeString("a", "old");
        // The second append fits into its staging file, and fills the disk while it is copied into place.
        report(
                () -> store.writeBytes("a", new byte[2 << 20]),
                () -> store.writeBytes("a", new byte[2 << 20], APPEND),
                () -> store.writeBytes("a", new byte[700_000], APPEND),
                () -> store.readString("a"),
                () -> Stream.of(root.toFile().list()).sorted().toList());
    }

    private static void report(Callable<?>... steps) {
        for (Callable<?> step : steps) {
            try {
                System.out.println(step.call());
            } catch (Exception ex) {
                System.out.println(ex);
            }
        }
    }
}
