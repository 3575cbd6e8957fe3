package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.test.internal.text.Visible;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.CollectionUtils;
import org.springframework.util.unit.DataSize;

/**
 * Keeps every version that a test committed, and the chunks of each write, within a limit on memory. All mutable state
 * is guarded by {@code this}.
 */
public final class History {

    static final long DEFAULT_LIMIT = DataSize.ofMegabytes(64).toBytes();

    /** About what an array and its place in a list cost beyond the bytes in it. */
    public static final int OVERHEAD = 32;

    private final List<Commit> commits = new ArrayList<>();
    private final Map<String, List<Commit>> byPath = new HashMap<>();
    /** How many of the commits are in {@code byPath}. */
    private int indexed;

    private final Map<String, Version> lastAppended = new HashMap<>();
    private long limit = DEFAULT_LIMIT;
    private int mostCommits = OperationLog.DEFAULT_LIMIT;
    private long used;
    private boolean commitsDropped;

    public synchronized void setLimit(int mostCommits, long limit) {
        this.mostCommits = mostCommits;
        this.limit = limit;
    }

    public synchronized long limit() {
        return limit;
    }

    /** Takes room for content that is about to be kept. Returns false, and takes none, if it does not fit. */
    public synchronized boolean reserve(long size) {
        boolean fits = size <= limit - used;
        used += fits ? size : 0;
        return fits;
    }

    public synchronized void release(long size) {
        used -= size;
    }

    /**
     * Returns the version that the last append to a file made, or null unless it was kept and has this version token.
     */
    public synchronized @Nullable Version lastAppended(String path, String token) {
        Version last = lastAppended.get(path);
        return last != null && last.token.equals(token) ? last : null;
    }

    public synchronized void add(Commit commit, boolean appended) {
        if (commits.size() >= mostCommits) {
            commitsDropped = true;
            return;
        }
        commits.add(commit);
        if (appended && commit.version != null) {
            lastAppended.put(commit.path, commit.version);
        }
    }

    public synchronized int commitCount(String path) {
        return commits(path).size();
    }

    private synchronized List<Commit> commits(String path) {
        if (commitsDropped) {
            throw dropped(path);
        }
        // The index is built when it is asked for, so that a commit stays cheap.
        for (; indexed < commits.size(); indexed++) {
            byPath.computeIfAbsent(commits.get(indexed).path, key -> new ArrayList<>())
                    .add(commits.get(indexed));
        }
        return byPath.getOrDefault(path, List.of());
    }

    public synchronized List<byte[]> versions(String path) {
        return commits(path).stream()
                .map(commit -> kept(commit.version, path).bytes())
                .toList();
    }

    /** Returns the chunks of the file's last commit. Empty if it has no commit, or the last was a copy or move. */
    public synchronized Optional<List<byte[]>> chunks(String path) {
        return Optional.ofNullable(CollectionUtils.lastElement(commits(path)))
                .filter(Commit::written)
                .map(last -> kept(last.chunks, path));
    }

    private <T> T kept(@Nullable T data, String path) {
        if (data == null) {
            throw dropped(path);
        }
        return data;
    }

    private synchronized AssertionError dropped(String path) {
        return new AssertionError("Cannot tell: the history keeps " + Visible.count(limit, "byte") + " of "
                + Visible.count(mostCommits, "commit") + ", and may have dropped data on " + Visible.path(path)
                + ". Raise the limit with store.setLogLimit(operations, content)");
    }

    /**
     * One change that gave a path a new version.
     *
     * @param written true for a write, false for a copy or move
     * @param version the file's whole content afterwards; null if it could not be kept
     * @param chunks the pieces in which it was written; null for a copy or move, or if they were too large to keep
     */
    public record Commit(
            String path,
            boolean written,
            @Nullable Version version,
            @Nullable List<byte[]> chunks) {}

    /** A file's content. One made by an append refers to the one before, so many appends cost only their own bytes. */
    public static final class Version {

        private final @Nullable Version before;
        private final List<byte[]> pieces;
        private final String token;

        public Version(@Nullable Version before, List<byte[]> pieces, String token) {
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
}
