package io.github.resourcestore.test.internal.mount.scratch;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;

/** Copies a scratch folder for another test or sweep run, with its empty directories, links, modes and times. */
public final class FolderCopier {

    private final Path root;

    /** The files that a bean keeps open for writing. For one that it appends to, the length that each test starts from. */
    private final Map<Path, OptionalLong> held = new ConcurrentHashMap<>();

    FolderCopier(Path root) {
        this.root = root;
    }

    /** From now on each fork shares this file with its writer, so that tests see what a log appender adds. */
    public void hold(StorePath path, boolean appending) {
        held.put(Path.of(path.toString()), appending ? OptionalLong.of(-1) : OptionalLong.empty());
    }

    public void letGo(StorePath path) {
        held.remove(Path.of(path.toString()));
    }

    void copyTo(FolderCopier fork) throws IOException {
        copy(root, fork);
    }

    private void copy(Path entry, FolderCopier fork) throws IOException {
        Path relative = root.relativize(entry);
        Path copy = fork.root.resolve(relative);
        BasicFileAttributes attributes = DirectFiles.look(entry, NOFOLLOW_LINKS);
        OptionalLong length = held.get(relative);
        if (attributes == null) {
            return;
        }
        if (attributes.isSymbolicLink()) {
            Path target = DirectFiles.PROVIDER.readSymbolicLink(entry);
            DirectFiles.PROVIDER.createSymbolicLink(
                    copy, target.startsWith(root) ? fork.root.resolve(root.relativize(target)) : target);
        } else if (length != null) {
            DirectFiles.PROVIDER.createLink(copy, entry);
            fork.held.put(
                    relative,
                    length.isPresent() && length.getAsLong() < 0 ? OptionalLong.of(attributes.size()) : length);
        } else if (attributes.isDirectory()) {
            DirectFiles.PROVIDER.createDirectory(copy);
            for (Path child : DirectFiles.entries(entry)) {
                copy(child, fork);
            }
            PosixFileAttributeView modes =
                    DirectFiles.PROVIDER.getFileAttributeView(entry, PosixFileAttributeView.class);
            if (modes != null) {
                DirectFiles.PROVIDER.setAttribute(
                        copy, "posix:permissions", modes.readAttributes().permissions());
            }
        } else {
            DirectFiles.PROVIDER.copy(entry, copy, StandardCopyOption.COPY_ATTRIBUTES);
        }
    }

    void rewindHeldFiles() throws IOException {
        for (Map.Entry<Path, OptionalLong> file : held.entrySet()) {
            if (file.getValue().orElse(-1) >= 0 && DirectFiles.look(root.resolve(file.getKey())) != null) {
                try (FileChannel channel = DirectFiles.open(root.resolve(file.getKey()), StandardOpenOption.WRITE)) {
                    channel.truncate(file.getValue().getAsLong());
                }
            }
        }
    }
}
