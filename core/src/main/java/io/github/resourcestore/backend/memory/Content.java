package io.github.resourcestore.backend.memory;

import io.github.resourcestore.backend.OpenFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Immutable bytes, kept as a chain of pieces so that an append or a copy duplicates nothing. */
final class Content {

    static final Content EMPTY = new Content(null, new byte[0]);

    private final @Nullable Content before;
    private final byte[] piece;
    private final long size;

    private Content(@Nullable Content before, byte[] piece) {
        this.before = before;
        this.piece = piece;
        this.size = (before == null ? 0 : before.size) + piece.length;
    }

    long size() {
        return size;
    }

    /** Takes ownership of the array. */
    Content plus(byte[] bytes) {
        return bytes.length == 0 ? this : new Content(size == 0 ? null : this, bytes);
    }

    Content plus(Content tail) {
        Content joined = this;
        for (Content link : tail.links()) {
            joined = joined.plus(link.piece);
        }
        return joined;
    }

    OpenFile open(long offset, long length) {
        long start = Math.min(offset, size);
        long count = Math.min(length, size - start);
        return new OpenFile(new Range(links(), start, start + count), count);
    }

    private List<Content> links() {
        if (before == null) {
            return List.of(this);
        }
        List<Content> links = new ArrayList<>();
        for (Content link = this; link != null; link = link.before) {
            links.add(link);
        }
        Collections.reverse(links);
        return links;
    }

    private static final class Range extends InputStream {

        private final List<Content> links;
        private final long end;
        private long position;
        private int index;

        Range(List<Content> links, long start, long end) {
            this.links = links;
            this.position = start;
            this.end = end;
        }

        @Override
        public int read() {
            if (position == end) {
                return -1;
            }
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] target, int offset, int length) {
            if (position == end) {
                return -1;
            }
            int total = (int) Math.min(length, end - position);
            for (int done = 0; done < total; ) {
                while (links.get(index).size <= position) {
                    index++;
                }
                Content link = links.get(index);
                int left = (int) (link.size - position);
                int count = Math.min(total - done, left);
                System.arraycopy(link.piece, link.piece.length - left, target, offset + done, count);
                position += count;
                done += count;
            }
            return total;
        }

        /** Copying out of a single piece spares the JVM from clearing the array first. */
        @Override
        public byte[] readNBytes(int length) throws IOException {
            if (links.size() > 1 || length < 0) {
                return super.readNBytes(length);
            }
            int start = (int) position;
            position = Math.min(end, position + length);
            return Arrays.copyOfRange(links.get(0).piece, start, (int) position);
        }

        @Override
        public long skip(long count) {
            long skipped = Math.max(0, Math.min(count, end - position));
            position += skipped;
            return skipped;
        }

        @Override
        public int available() {
            return (int) Math.min(Integer.MAX_VALUE, end - position);
        }
    }
}
