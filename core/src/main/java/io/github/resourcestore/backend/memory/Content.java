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

    /** A skip pointer to an earlier link, chosen so that any link can be reached in a logarithmic number of steps. */
    private final Content far;

    private final int depth;
    private final byte[] piece;
    private final long size;

    private Content(@Nullable Content before, byte[] piece) {
        this.before = before;
        this.depth = before == null ? 0 : before.depth + 1;
        if (before == null) {
            this.far = this;
        } else {
            this.far = before.depth - before.far.depth == before.far.depth - before.far.far.depth
                    ? before.far.far
                    : before;
        }
        this.piece = piece;
        this.size = (before == null ? 0 : before.size) + piece.length;
    }

    long size() {
        return size;
    }

    /** Returns this content followed by the bytes. The array is not copied, so the caller must not change it. */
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
        return new OpenFile(new Range(this, start, start + count), count);
    }

    /** The link whose piece holds a position. */
    private Content linkAt(long position) {
        Content link = this;
        while (link.before != null && link.before.size > position) {
            link = link.far.size > position ? link.far : link.before;
        }
        return link;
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

        private final Content content;
        private final long end;
        private long position;
        private Content link = EMPTY;

        Range(Content content, long start, long end) {
            this.content = content;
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
                if (link.size <= position) {
                    link = content.linkAt(position);
                }
                int left = (int) (link.size - position);
                int count = Math.min(total - done, left);
                System.arraycopy(link.piece, link.piece.length - left, target, offset + done, count);
                position += count;
                done += count;
            }
            return total;
        }

        /** Copies straight out of a single piece if possible, which spares the JVM from zeroing the new array first. */
        @Override
        public byte[] readNBytes(int length) throws IOException {
            if (content.before != null || length < 0) {
                return super.readNBytes(length);
            }
            int start = (int) position;
            position = Math.min(end, position + length);
            return Arrays.copyOfRange(content.piece, start, (int) position);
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
