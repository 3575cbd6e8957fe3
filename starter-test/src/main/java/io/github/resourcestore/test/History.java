package io.github.resourcestore.test;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/** Every version that a test committed, and the chunks of each file's last write, within a limit on memory. */
final class History {

    static final long DEFAULT_LIMIT = DataSize.ofMegabytes(64).toBytes();

    /** About what an array and its place in a list cost beyond the bytes in it. */
    static final int OVERHEAD = 32;

    private final Map<String, FileHistory> files = new HashMap<>();
    private long limit = DEFAULT_LIMIT;
    private int mostFiles = OperationLog.DEFAULT_LIMIT;
    private long used;
    private boolean filesDropped;

    synchronized void setLimit(int mostFiles, long limit) {
        this.mostFiles = mostFiles;
        this.limit = limit;
    }

    synchronized long limit() {
        return limit;
    }

    synchronized boolean reserve(long size) {
        boolean fits = size <= limit - used;
        used += fits ? size : 0;
        return fits;
    }

    synchronized void release(long size) {
        used -= size;
    }

    /** The last version of a file, if it was kept and has this token. */
    synchronized @Nullable Version latest(String path, String token) {
        FileHistory file = files.get(path);
        return file != null && file.latest != null && file.latest.token.equals(token) ? file.latest : null;
    }

    /** A null version or list of chunks was too large to keep. */
    synchronized void add(String path, @Nullable Version version, @Nullable List<byte[]> chunks, boolean streamed) {
        FileHistory file = files.get(path);
        if (file == null) {
            if (files.size() >= mostFiles) {
                filesDropped = true;
                return;
            }
            file = new FileHistory();
            files.put(path, file);
        }
        file.commits++;
        file.latest = version;
        file.chunks = chunks;
        file.streamed = streamed;
        if (version != null) {
            file.versions.add(version);
        }
    }

    synchronized long commits(String path) {
        return find(path).commits;
    }

    synchronized List<byte[]> versions(String path) {
        FileHistory file = find(path);
        if (file.versions.size() < file.commits) {
            throw dropped(path);
        }
        return file.versions.stream().map(Version::bytes).toList();
    }

    /** Empty if the file's content did not come from a write. */
    synchronized Optional<List<byte[]>> chunks(String path) {
        FileHistory file = find(path);
        if (file.streamed && file.chunks == null) {
            throw dropped(path);
        }
        return Optional.ofNullable(file.chunks);
    }

    private FileHistory find(String path) {
        FileHistory file = files.get(path);
        if (file == null && filesDropped) {
            throw dropped(path);
        }
        return file != null ? file : new FileHistory();
    }

    private AssertionError dropped(String path) {
        return new AssertionError("Cannot tell: the history keeps " + Visible.count(limit, "byte") + " for "
                + Visible.count(mostFiles, "file") + ", and has dropped data on " + Visible.path(path)
                + ". Raise the limit with store.setLogLimit(operations, content)");
    }

    /** An appended version shares the one before it, so that many appends cost only their own bytes. */
    static final class Version {

        private final @Nullable Version before;
        private final List<byte[]> pieces;
        private final String token;

        Version(@Nullable Version before, List<byte[]> pieces, String token) {
            this.before = before;
            this.pieces = pieces;
            this.token = token;
        }

        byte[] bytes() {
            Deque<Version> chain = new ArrayDeque<>();
            for (Version version = this; version != null; version = version.before) {
                chain.push(version);
            }
            ByteArrayOutputStream whole = new ByteArrayOutputStream();
            chain.forEach(version -> version.pieces.forEach(whole::writeBytes));
            return whole.toByteArray();
        }
    }

    private static final class FileHistory {
        final List<Version> versions = new ArrayList<>(2);
        long commits;
        boolean streamed;

        @Nullable
        Version latest;

        @Nullable
        List<byte[]> chunks;
    }
}
