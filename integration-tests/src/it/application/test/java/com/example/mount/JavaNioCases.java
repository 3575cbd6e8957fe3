package com.example.mount;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

@SuppressWarnings("StreamResourceLeak")
final class JavaNioCases extends Cases {

    JavaNioCases() {
        add("read lines", root -> Files.readAllLines(root.resolve("a.txt")));
        add("stream lines", root -> {
            try (Stream<String> lines = Files.lines(root.resolve("a.txt"))) {
                return lines.toList();
            }
        });
        add("read a missing path", root -> Files.readString(root.resolve("none")));
        add("read a folder", root -> Files.readAllBytes(root.resolve("d")));
        add("write lines", root -> Files.write(root.resolve("x é"), List.of("1", "2")));
        add(
                "append to a missing path",
                root -> Files.writeString(root.resolve("none"), "x", StandardOpenOption.APPEND));
        add("create what exists", root -> Files.createFile(root.resolve("a.txt")));
        add("overwrite the start", root -> Files.writeString(root.resolve("a.txt"), "X", StandardOpenOption.WRITE));
        add(
                "contradictory options",
                root -> FileChannel.open(root.resolve("a.txt"), StandardOpenOption.READ, StandardOpenOption.APPEND));
        add(
                "delete on close",
                root -> Files.writeString(
                        root.resolve("x"), "x", StandardOpenOption.CREATE, StandardOpenOption.DELETE_ON_CLOSE));
        add("a name that is too long", root -> Files.writeString(root.resolve("x".repeat(300)), ""));
        add(
                "create with a mode",
                root -> Files.createFile(
                        root.resolve("x"),
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))));
        add(
                "create directories",
                root -> List.of(
                        Files.createDirectories(root.resolve("x/y")),
                        Files.createDirectories(root),
                        Files.createDirectories(root.getParent())));
        add("create a directory over a file", root -> Files.createDirectories(root.resolve("a.txt")));
        add("create a temporary directory", root -> {
            Path made = Files.createTempDirectory(root, "t");
            return List.of(made.getParent(), Files.deleteIfExists(made));
        });
        add("delete a missing path", root -> {
            Files.delete(root.resolve("none"));
            return "deleted";
        });
        add("delete a full folder", root -> Files.deleteIfExists(root.resolve("d")));
        add("delete everything and start again", root -> {
            FileSystemUtils.deleteRecursively(root);
            return List.of(Files.exists(root), Files.createDirectories(root.resolve("x")));
        });
        add(
                "copy a file",
                root -> Files.copy(root.resolve("a.txt"), root.resolve("x"), StandardCopyOption.COPY_ATTRIBUTES));
        add("copy onto a file", root -> Files.copy(root.resolve("a.txt"), root.resolve("d/b.txt")));
        add("copy a folder", root -> Files.copy(root.resolve("d"), root.resolve("e")));
        add(
                "copy from a stream",
                root -> Files.copy(
                        new ByteArrayInputStream(new byte[3]),
                        root.resolve("a.txt"),
                        StandardCopyOption.REPLACE_EXISTING));
        add(
                "move atomically",
                root -> Files.move(root.resolve("a.txt"), root.resolve("d/b.txt"), StandardCopyOption.ATOMIC_MOVE));
        add("move into a missing folder", root -> Files.move(root.resolve("a.txt"), root.resolve("none/x")));
        add("move a folder into itself", root -> Files.move(root.resolve("d"), root.resolve("d/e")));
        add("move out and back in", root -> {
            Path out = Files.createTempFile("out", null);
            Files.move(root.resolve("a.txt"), out, StandardCopyOption.REPLACE_EXISTING);
            return Files.move(out, root.resolve("back"));
        });
        add(
                "ask a path",
                root -> List.of(
                        Files.exists(root),
                        Files.notExists(root.resolve("none")),
                        Files.isRegularFile(root.resolve("d")),
                        Files.isWritable(root.resolve("a.txt")),
                        Files.isDirectory(root.getParent())));
        add("the size of a missing path", root -> Files.size(root.resolve("none")));
        add("attributes by name", root -> {
            Files.setAttribute(root.resolve("a.txt"), "lastModifiedTime", FileTime.fromMillis(1000));
            return new TreeMap<>(Files.readAttributes(root.resolve("a.txt"), "unix:size,mode,nlink,lastModifiedTime"));
        });
        add(
                "a view of a missing path",
                root -> Files.getFileAttributeView(root.resolve("none"), PosixFileAttributeView.class)
                        .readAttributes());
        add("owner and permissions", root -> {
            Files.setPosixFilePermissions(root.resolve("a.txt"), PosixFilePermissions.fromString("rwxr-----"));
            return Files.getOwner(root.resolve("a.txt"));
        });
        add("the file store", root -> Files.getFileStore(root).type());
        add(
                "the same file",
                root -> List.of(
                        Files.isSameFile(root.resolve("d/.."), root),
                        Files.isSameFile(root.resolve("a.txt"), root.resolve("d")),
                        Files.mismatch(root.resolve("a.txt"), root.resolve("d/b.txt"))));
        add(
                "real paths and URIs",
                root -> List.of(
                        root.resolve("d/./b.txt").toRealPath(),
                        root.toUri(),
                        root.resolve("a b").toUri(),
                        root.getParent().toRealPath()));
        add("the real path of nothing", root -> root.resolve("none").toRealPath());
        add("a glob", root -> {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(root.resolve("d/.."), "*.txt")) {
                return entries.iterator().next();
            }
        });
        add("list a file", root -> Files.newDirectoryStream(root.resolve("a.txt")));
        add("find", root -> {
            try (Stream<Path> found = Files.find(root, 9, (path, attributes) -> attributes.isRegularFile())) {
                return found.sorted().toList();
            }
        });
        add("a secure stream", root -> {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(root)) {
                if (!(entries instanceof SecureDirectoryStream)) {
                    return "none on this system";
                }
            }
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(root);
                    SecureDirectoryStream<Path> inner =
                            ((SecureDirectoryStream<Path>) entries).newDirectoryStream(Path.of("d"))) {
                inner.move(Path.of("b.txt"), (SecureDirectoryStream<Path>) entries, Path.of("c"));
                ((SecureDirectoryStream<Path>) entries).deleteFile(Path.of("a.txt"));
                return inner.getFileAttributeView(BasicFileAttributeView.class)
                        .readAttributes()
                        .isDirectory();
            }
        });
        add(
                "a relative link",
                root -> Files.readString(Files.createSymbolicLink(root.resolve("d/l"), Path.of("../a.txt"))));
        add("an absolute link", root -> {
            Path link = Files.createSymbolicLink(root.resolve("l"), root.resolve("d"));
            return List.of(
                    Files.readSymbolicLink(link),
                    link.resolve("b.txt").toRealPath(),
                    Files.writeString(link.resolve("x"), "x"));
        });
        add("a loop of links", root -> Files.readString(Files.createSymbolicLink(root.resolve("l"), Path.of("l"))));
        add("not a link", root -> Files.readSymbolicLink(root.resolve("a.txt")));
        add(
                "a hard link",
                root -> Files.writeString(Files.createLink(root.resolve("l"), root.resolve("a.txt")), "both"));
        add("positions", root -> {
            try (FileChannel channel = both(root)) {
                channel.write(UTF_8.encode("X"), 20);
                channel.position(3).write(UTF_8.encode("Y"));
                return List.of(
                        channel.position(), channel.truncate(15).size(), channel.read(ByteBuffer.allocate(9), 99));
            }
        });
        add("scatter and gather", root -> {
            try (FileChannel channel = both(root)) {
                ByteBuffer[] buffers = {ByteBuffer.allocate(2), ByteBuffer.allocateDirect(3)};
                channel.read(buffers);
                return channel.write(new ByteBuffer[] {buffers[1].flip(), buffers[0].flip()});
            }
        });
        add("transfers", root -> {
            try (FileChannel from = both(root);
                    FileChannel to = FileChannel.open(root.resolve("d/b.txt"), StandardOpenOption.WRITE)) {
                return List.of(
                        from.transferTo(2, 99, to),
                        to.transferFrom(from, 1, 3),
                        from.transferTo(99, 1, to),
                        from.position(),
                        to.position());
            }
        });
        add("a map", root -> {
            try (FileChannel channel = both(root)) {
                return channel.map(FileChannel.MapMode.READ_WRITE, 0, 20)
                        .put((byte) 'M')
                        .capacity();
            }
        });
        add("locks", root -> {
            try (FileChannel one = both(root);
                    FileChannel other = both(root)) {
                return List.of(one.lock().isValid(), other.tryLock());
            }
        });
        add("sync a folder", root -> {
            try (FileChannel channel = FileChannel.open(root)) {
                channel.force(true);
                return "synced";
            }
        });
        add("an asynchronous channel", root -> {
            try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(
                    root.resolve("a.txt"), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                return List.of(
                        channel.write(UTF_8.encode("X"), 1).get(),
                        channel.read(ByteBuffer.allocate(4), 0).get());
            }
        });
        add("a watch service", root -> {
            try (WatchService watcher = root.getFileSystem().newWatchService()) {
                root.register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
                Files.createFile(root.resolve("x"));
                WatchKey key = watcher.take();
                return List.of(key.watchable(), key.pollEvents().get(0).context());
            }
        });
        add("a ZIP file system", root -> {
            try (FileSystem zip = FileSystems.newFileSystem(zip(root))) {
                Files.copy(zip.getPath("e"), root.resolve("x"));
                return Files.size(zip.getPath("e"));
            }
        });
    }
}
