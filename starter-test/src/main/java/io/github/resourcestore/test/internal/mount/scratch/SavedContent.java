package io.github.resourcestore.test.internal.mount.scratch;

import io.github.resourcestore.internal.backend.RangeStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;
import org.springframework.core.io.InputStreamSource;

/** A file's bytes at one moment: in memory if they are few, and otherwise in a spare file. */
record SavedContent(long size, InputStreamSource source) {

    private static final int BUFFER_SIZE = 64 * 1024;

    /**
     * Saves the start of a file.
     *
     * @param size the most bytes to save
     * @param spares gives a name for the copy if the content is too large for memory
     */
    static SavedContent of(Path file, long size, Supplier<Path> spares) throws IOException {
        try (InputStream in = DirectFiles.PROVIDER.newInputStream(file)) {
            return of(in, size, spares);
        }
    }

    static SavedContent of(InputStream in, long size, Supplier<Path> spares) throws IOException {
        if (size <= DirectFiles.SMALL_FILE) {
            byte[] bytes = in.readNBytes((int) size);
            return new SavedContent(bytes.length, () -> new ByteArrayInputStream(bytes));
        }
        Path copy = spares.get();
        try (OutputStream out = DirectFiles.PROVIDER.newOutputStream(copy)) {
            return new SavedContent(
                    new RangeStream(in, size).transferTo(out), () -> DirectFiles.PROVIDER.newInputStream(copy));
        }
    }

    /** Returns whether a file, whose current stamp is given, has exactly this content. */
    boolean isIn(Path file, FileStamp stamp) throws IOException {
        if (stamp.size() != size) {
            return false;
        }
        try (InputStream saved = source.getInputStream();
                InputStream present = DirectFiles.PROVIDER.newInputStream(file)) {
            for (long left = size; left > 0; left -= BUFFER_SIZE) {
                int count = (int) Math.min(left, BUFFER_SIZE);
                if (!Arrays.equals(saved.readNBytes(count), present.readNBytes(count))) {
                    return false;
                }
            }
            return true;
        }
    }

    void writeTo(Path file) throws IOException {
        try (InputStream in = source.getInputStream();
                OutputStream out = DirectFiles.PROVIDER.newOutputStream(file)) {
            in.transferTo(out);
        }
    }
}
