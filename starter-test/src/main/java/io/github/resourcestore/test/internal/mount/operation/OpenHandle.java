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

/** One open-to-close of a file in a mount. A fault leaves what was written, and fails every later transfer too. */
public final class OpenHandle implements OpenFiles.Opened {

    private final RoutedPath place;
    private final PlainAccess session;
    private final OperationCapture capture;
    private final @Nullable WriteMode mode;
    private volatile StorePath path;
    private volatile @Nullable PlainWrite version;
    private volatile @Nullable IOException failure;
    private boolean excused;

    /** The bytes that a full disk never takes back: those found at the opening, and those accepted since. */
    private long keptSize = Long.MAX_VALUE;

    /** The last change in any folder when it was opened. */
    private long openedAt;

    /** Whether its test is over, or it belongs to none. */
    private volatile boolean detached;

    /** Set if a starting bean has opened it for writing. */
    private volatile @Nullable HeldFile held;

    /** It keeps the collector from closing a leaked stream. */
    private @Nullable Closeable owner;

    /** The mode is null for a read. */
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

    /** The content will not be the chunks one after another. */
    public synchronized void noteDisorder() {
        if (version != null) {
            version.giveUpOrder();
        }
    }

    /** Reads at most so many bytes. The transfer gives the count, or less than zero at the end. */
    public long read(long length, Transfer transfer) throws IOException {
        if (mode != null || detached) {
            return transfer.move(0, length);
        }
        return guarded(() -> {
            // A fault at the very end of the content must not fire, so one byte beyond it is read first.
            long count = transfer.move(0, Math.min(length, Math.max(1, capture.roomBeforeFault())));
            if (count > 0) {
                capture.passRead(count);
            }
            return count;
        });
    }

    /** Writes up to each fault, so that the file holds what came before it. A rule's hook runs with no lock held. */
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

    private long guarded(IoSupplier<Long> step) throws IOException {
        IOException earlier = failure;
        if (earlier != null) {
            excuseIfFair();
            // Try-with-resources cannot add an exception to itself.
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

    private synchronized void excuseIfFair() {
        if (mode != null && !excused && !capture.mustStillBeClosed()) {
            excused = true;
            capture.excuse(this::release);
        }
    }

    /** The descriptor has been closed. It was alone if no other file is open in any mount. */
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

    /** Lets the JDK move some of the bytes. */
    @FunctionalInterface
    public interface Transfer {
        long move(long done, long count) throws IOException;
    }
}
