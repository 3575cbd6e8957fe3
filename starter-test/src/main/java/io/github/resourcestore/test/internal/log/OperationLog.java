package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.internal.text.Visible;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The operations of one test, in the order in which they took effect: a read when opened, a write when committed. It
 * also tracks the open streams. All mutable state is guarded by {@code this}.
 */
public final class OperationLog {

    static final int DEFAULT_LIMIT = 100_000;

    private static final int TIMELINE_LENGTH = 15;

    /** Shared by all stores, so that their logs can be merged into one order. */
    private static final AtomicLong SEQUENCE = new AtomicLong();

    private final Deque<LogEntry> entries = new ArrayDeque<>(32);
    private final Map<LogEntry, OpenStream> open = new LinkedHashMap<>();
    private List<AutoCloseable> excused = List.of();
    private int limit = DEFAULT_LIMIT;

    /** The paths that a transaction has deleted. Such a delete is logged only if the transaction commits. */
    private Set<String> deferredDeletes = Set.of();

    private long dropped;

    /** How many entries, counted from the first ever, {@link #settle} has waited for. */
    private long settled;

    /** How many entries are in the index. */
    private long indexed;

    private @Nullable PathIndex index;

    public synchronized void setLimit(int limit) {
        this.limit = limit;
    }

    public synchronized int limit() {
        return limit;
    }

    public synchronized void noteDeferredDelete(String path) {
        deferredDeletes = deferredDeletes.isEmpty() ? new LinkedHashSet<>() : deferredDeletes;
        deferredDeletes.add(path);
    }

    public synchronized List<String> deferredDeletes() {
        return List.copyOf(deferredDeletes);
    }

    /** Ends an operation, and logs it if it never got as far as taking effect. */
    public void ended(LogEntry operation, Outcome outcome, @Nullable Throwable failure) {
        operation.end(outcome, failure);
        if (!operation.isPlaced()) {
            add(operation);
        }
    }

    public synchronized void opened(OpenStream stream) {
        open.put(stream.operation(), stream);
    }

    public synchronized void closed(LogEntry operation) {
        open.remove(operation);
        notifyAll();
    }

    /**
     * Waits for other threads to close the streams that are open now, and returns those that stay open. The wait is
     * needed because a client can have the last byte of a download before the server's thread closes the stream.
     * Streams that are opened meanwhile are ignored, because a poller may open its next one at any time.
     */
    public synchronized List<OpenStream> awaitOtherThreads(Duration patience) {
        List<OpenStream> stillOpen = new ArrayList<>(open.values());
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            for (long left = patience.toMillis();
                    left > 0 && stillOpen.stream().anyMatch(OpenStream::isInOtherHands);
                    left = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime())) {
                // Poll, because a thread that dies does not notify.
                wait(Math.min(left, 20));
                stillOpen.removeIf(stream -> !open.containsKey(stream.operation()));
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
        return stillOpen;
    }

    /** Stops tracking the streams that are open now, so that they are neither reported as leaks nor released. */
    public synchronized void forgetStreams() {
        open.clear();
    }

    public synchronized void add(LogEntry operation) {
        operation.placeAt(SEQUENCE.incrementAndGet());
        entries.add(operation);
        while (entries.size() > limit) {
            entries.remove();
            dropped++;
        }
    }

    /** Keeps a stream that its caller may be unable to close. It is no leak, but {@link #releaseStreams} closes it. */
    public synchronized void excuse(AutoCloseable stream) {
        if (excused.isEmpty()) {
            excused = new ArrayList<>();
        }
        excused.add(stream);
    }

    /** Closes every stream that is still open. */
    public void releaseStreams() throws Exception {
        List<AutoCloseable> streams;
        synchronized (this) {
            streams = new ArrayList<>(excused);
            open.values().forEach(stream -> streams.add(stream::release));
        }
        for (AutoCloseable stream : streams) {
            stream.close();
        }
    }

    public synchronized List<OpenStream> openStreams() {
        return List.copyOf(open.values());
    }

    /**
     * Returns every operation.
     *
     * @throws AssertionError if the log has dropped some
     */
    public synchronized List<LogEntry> all() {
        requireWhole();
        return recent();
    }

    synchronized void requireWhole() {
        if (dropped > 0) {
            throw new AssertionError("Cannot tell: the log keeps the last " + Visible.count(limit, "operation")
                    + " and has dropped " + Visible.count(dropped, "earlier one")
                    + ". Raise the limit with store.setLogLimit(operations, content)");
        }
    }

    synchronized Optional<LogEntry> firstAfter(long place, Expectation expected) {
        return index().firstAfter(place, expected);
    }

    /** Returns candidates that include every attempt to change what the pattern matches. The caller filters them. */
    synchronized List<LogEntry> changesNear(PathPattern pattern) {
        List<LogEntry> near = index().changesNear(pattern);
        near.addAll(unplaced());
        return near;
    }

    /** Brings the index up to date and returns it. That is done only on demand, so that logging stays cheap. */
    private PathIndex index() {
        requireWhole();
        settle();
        if (index == null) {
            index = new PathIndex();
        }
        newest(entries.size() - indexed).forEach(index::add);
        indexed = entries.size();
        return index;
    }

    private List<LogEntry> newest(long count) {
        Deque<LogEntry> newest = new ArrayDeque<>();
        for (Iterator<LogEntry> back = entries.descendingIterator(); back.hasNext() && newest.size() < count; ) {
            newest.push(back.next());
        }
        return List.copyOf(newest);
    }

    /**
     * Waits up to 200 ms for the logged changes to get their outcomes. A test can see another thread's file an instant
     * before that thread has marked its operation as succeeded.
     */
    private void settle() {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(200);
        for (LogEntry operation : newest(dropped + entries.size() - settled)) {
            while (operation.isTakingEffect() && deadline - System.nanoTime() > 0) {
                LockSupport.parkNanos(50_000);
            }
        }
        settled = dropped + entries.size();
    }

    private List<LogEntry> unplaced() {
        return open.keySet().stream().filter(operation -> !operation.isPlaced()).toList();
    }

    /**
     * Returns the entries that were not dropped, and then the writes still open. For hints that need not be complete.
     */
    public synchronized List<LogEntry> recent() {
        return last(entries.size());
    }

    private List<LogEntry> last(int count) {
        settle();
        return Stream.concat(newest(count).stream(), unplaced().stream()).toList();
    }

    public synchronized String timeline() {
        long earlier = dropped + Math.max(0, entries.size() - TIMELINE_LENGTH);
        return timeline(last(TIMELINE_LENGTH), LogEntry::toString, earlier);
    }

    /**
     * Formats the last few operations for a failure message, numbered from the start of the test.
     *
     * @param dropped how many operations came before those in the list
     */
    static <T> String timeline(List<T> operations, Function<T, String> describe, long dropped) {
        int size = operations.size();
        if (size == 0) {
            return "\nNo operation was made on this store.";
        }
        int skipped = Math.max(0, size - TIMELINE_LENGTH);
        StringBuilder text = new StringBuilder("\nOperations:");
        long number = skipped + dropped;
        if (number > 0) {
            text.append("\n  ... ").append(Visible.count(number, "earlier operation"));
        }
        for (T operation : operations.subList(skipped, size)) {
            text.append("\n  ").append(++number).append(". ").append(describe.apply(operation));
        }
        return text.toString();
    }
}
