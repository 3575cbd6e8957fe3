package io.github.resourcestore.backend.disk;

import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorePath;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;

/** A file that is open for reading, with the size that it had between two appends. */
record DiskSource(DiskEntry entry, FileChannel channel, long size) implements Closeable {

    private static final int ATTEMPTS = 100;

    /** Looks again if the file went away before it was opened: a link may lead to its successor by now. */
    static DiskSource open(Folder folder, StorePath path) throws IOException {
        for (int attempt = 1; ; attempt++) {
            DiskEntry entry = folder.locator().existingFile(path);
            try {
                return open(folder, entry);
            } catch (NoSuchFileException ex) {
                if (attempt == ATTEMPTS) {
                    throw ex;
                }
            }
        }
    }

    private static DiskSource open(Folder folder, DiskEntry entry) throws IOException {
        boolean appending = folder.claims().mayBeAppending();
        FileChannel channel = FileChannel.open(entry.file(), entry.openOptions(StandardOpenOption.READ));
        try {
            long size = !appending && channel.size() == entry.size()
                    ? entry.size()
                    : folder.claims().betweenAppends(entry, channel::size);
            return new DiskSource(entry, channel, size);
        } catch (IOException | RuntimeException ex) {
            channel.close();
            throw ex;
        }
    }

    OpenFile range(long offset, long length) {
        long start = Math.min(offset, size);
        long count = Math.min(length, size - start);
        return new OpenFile(new DiskInputStream(channel, start, start + count), count);
    }

    /** Whether its name still has the file that was opened, with the same content. */
    boolean isUnchanged() throws IOException {
        BasicFileAttributes now = Locator.attributesIfExists(entry.file());
        return now != null && entry.hasVersionOf(now) && size == entry.size();
    }

    /** Whether the file that was opened has been written since, as opposed to replaced. */
    boolean wasWrittenInPlace() throws IOException {
        BasicFileAttributes now = Locator.attributesIfExists(entry.file());
        return channel.size() != size || (now != null && entry.hasKeyOf(now) && !entry.hasVersionOf(now));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
