package io.github.resourcestore.test.internal.mount.operation;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.internal.files.OpenFiles;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.HeldFile;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import io.github.resourcestore.test.internal.recording.OperationCapture;
import io.github.resourcestore.test.internal.recording.PlainWrite;
import io.github.resourcestore.test.internal.session.PlainAccess;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.Channel;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A file in a mount from its open to its close, which is one operation in the log. A fault leaves what was written so
 * far, and makes every later transfer fail too.
 */
public final class OpenHandle implements OpenFiles.Opened {

    private final RoutedPath place;
    private final PlainAccess session;
    private final OperationCapture capture;
    private final @Nullable WriteMode mode;
    private volatile StorePath path;

    /** Collects what is written, for the history; null for a read. */
    private volatile @Nullable PlainWrite version;

    private volatile @Nullable IOException failure;

    /** Whether the stream no longer counts as a leak. Guarded by {@code this}. */
    private boolean excused;

    /**
     * The size below which a full store never truncates the file: the bytes found at the opening, and those accepted
     * since. Guarded by {@code this}.
     */
    private long keptSize = Long.MAX_VALUE;

    /** The value of {@link ScratchFolder#lastChange} just after the file was opened for writing. */
    private long openedAt;

    /** Set when the test store closes a stream that was left open. Nothing is logged or faulted from then on. */
    private volatile boolean detached;

    /** Set if a starting bean has opened the file for writing. */
    private volatile @Nullable HeldFile held;

    /** The stream or channel. This reference keeps the garbage collector from closing a leaked stream. */
    private @Nullable Closeable owner;

    /**
     * Creates the handle of a file that is about to be opened.
     *
     * @param mode how the file is written; null for a read
     */
    OpenHandle(RoutedPath place, OperationCapture capture, @Nullable WriteMode mode) {
        this.place = place;
        this.session = place.session().plain();
        this.capture = capture;
        this.mode = mode;
        this.path = place.path();
    }

    void beginVersion(boolean keepsContent) throws IOException {
        version = session.beginVersion(path, Objects.requireNonNull(mode), keepsContent);
    }

    /**
     * Registers the file once the JDK has opened it. A starting bean's stream is not tracked as a possible leak, since
     * it may be meant for the bean's whole life.
     *
     * @param mayLeak false if the JDK closes the stream itself
     */
    void opened(Closeable stream, boolean mayLeak) throws IOException {
        owner = stream;
        place.scratch().openFiles().add(this);
        if (!session.isForABean()) {
            capture.track(this::release, mayLeak);
        } else if (mode != null) {
            held = place.files().space().hold(place.scratch(), path, mode.appends());
        }
        if (mode != null) {
            place.scratch().noteChange(path);
            openedAt = ScratchFolder.lastChange();
            session.changed(path, false);
            lowerKeptSize();
        }
    }

    @Override
    public StorePath path() {
        return path;
    }

    @Override
    public void goOnAs(StorePath renamed) {
        path = renamed;
    }

    @Override
    public boolean isJavaIo() {
        return !(owner instanceof Channel);
    }

    @Override
    public String holder() {
        return owner instanceof FileInputStream
                ? "FileInputStream"
                : owner instanceof FileOutputStream
                        ? "FileOutputStream"
                        : isJavaIo() ? "RandomAccessFile" : "stream or channel of java.nio";
    }

    private void release() throws IOException {
        detached = true;
        Objects.requireNonNull(owner).close();
    }

    void follow(RoutedPath from, RoutedPath to) {
        if (place.sharesAStoreWith(from) && path.equals(from.path())) {
            path = to.path();
        }
    }

    /** Notes that the file's content may not be the written chunks in sequence, as after a seek or a truncation. */
    public synchronized void noteDisorder() {
        if (version != null) {
            version.giveUpOrder();
        }
    }

    /**
     * Reads through the transfer, and fires any fault that is due among the bytes.
     *
     * @param length the most bytes to read
     * @return the number of bytes read; negative at the end of the file
     */
    public long read(long length, Transfer transfer) throws IOException {
        if (mode != null || detached) {
            return transfer.move(0, length);
        }
        return guarded(() -> {
            // A fault at the very end of the content must not fire. So when a fault is due, read one more byte to see
            // whether the file goes on.
            long count = transfer.move(0, Math.min(length, Math.max(1, capture.roomBeforeFault())));
            if (count > 0) {
                capture.passRead(count);
            }
            return count;
        });
    }

    /**
     * Writes through the transfer in pieces that end at each fault, so that the file holds what came before the fault.
     * A rule's callback runs with no lock held.
     *
     * @param content gives a copy of so many of the bytes, for the history
     * @return the number of bytes written
     */
    public long write(long length, Transfer transfer, LongFunction<byte[]> content) throws IOException {
        PlainWrite written = version;
        if (written == null || detached || length == 0) {
            return transfer.move(0, length);
        }
        return guarded(() -> {
            long done = 0;
            while (done < length) {
                long room = capture.clearAhead();
                long count;
                synchronized (this) {
                    if (done == 0) {
                        written.add(length, content);
                    } else {
                        // Another thread may have written since the last piece.
                        written.giveUpOrder();
                    }
                    count = writePiece(transfer, done, Math.min(length - done, room));
                }
                if (count <= 0) {
                    return done > 0 ? done : count;
                }
                done += count;
            }
            return done;
        });
    }

    private long writePiece(Transfer transfer, long done, long length) throws IOException {
        lowerKeptSize();
        long count = transfer.move(done, length);
        if (count > 0) {
            capture.count((int) count);
            keepWithinCapacity(count);
            HeldFile file = held;
            if (file != null && session.isForABean()) {
                file.grow(count);
            }
        }
        return count;
    }

    private boolean hasCapacity() {
        return session.totalSpace() != Long.MAX_VALUE;
    }

    private long size() {
        BasicFileAttributes found = DirectFiles.look(place.scratch().file(path));
        return found == null ? 0 : found.size();
    }

    private synchronized void lowerKeptSize() {
        if (hasCapacity()) {
            keptSize = Math.min(keptSize, size());
        }
    }

    /** If the last write has exceeded the store's capacity, cuts the excess off and fails as a full disk does. */
    private void keepWithinCapacity(long written) throws IOException {
        if (!hasCapacity()) {
            return;
        }
        long size = size();
        long excess = Math.min(Math.min(written, size - keptSize), session.excessAfterWriting(path));
        if (excess > 0) {
            DirectFiles.truncate(place.scratch().file(path), size - excess);
            session.changed(path, false);
            capture.count((int) -excess);
            throw new IOException("No space left on device");
        }
        keptSize = size;
    }

    /** Runs a transfer unless an earlier one has failed, and remembers its failure. */
    private long guarded(IoSupplier<Long> step) throws IOException {
        IOException earlier = failure;
        if (earlier != null) {
            excuseIfFair();
            // Throw a new exception, because try-with-resources cannot add an exception to itself as suppressed.
            throw new IOException(earlier.getMessage(), earlier);
        }
        try {
            return capture.step(step);
        } catch (IOException ex) {
            failure = ex;
            excuseIfFair();
            throw ex;
        }
    }

    /** After a failed write, stops counting the stream as a leak, unless a sweep requires the caller to close it. */
    private synchronized void excuseIfFair() {
        if (mode != null && !excused && !capture.mustStillBeClosed()) {
            excused = true;
            capture.excuse(this::release);
        }
    }

    /**
     * Ends the operation after the descriptor has been closed. A write that has not failed fires its faults at the
     * commit, and adds a version to the history.
     *
     * @param alone whether no other file is open in any mount
     */
    synchronized void closed(boolean alone) throws IOException {
        place.scratch().openFiles().remove(this);
        boolean undisturbed = alone && openedAt == ScratchFolder.lastChange();
        PlainWrite written = version;
        HeldFile file = held;
        if (file != null) {
            file.closed();
        }
        if (detached) {
            return;
        }
        try {
            if (written != null) {

                place.scratch().noteChange(path);
                session.changed(path, false);
            }
            if (written != null && failure == null) {
                capture.reach(FaultStage.COMMIT);
                capture.finish(() -> written.finish(path, undisturbed && !capture.hasFaults()));
            }
        } finally {
            if (written != null) {
                written.close();
            }
            capture.close(Outcome.SUCCEEDED);
        }
    }

    /**
     * Lets the JDK read or write part of a call's bytes: it skips those that are done, moves at most the given count,
     * and returns how many it moved.
     */
    @FunctionalInterface
    public interface Transfer {
        long move(long done, long count) throws IOException;
    }
}
