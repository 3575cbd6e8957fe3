package io.github.resourcestore.test.internal.mount.routing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices when the plain API reaches one file through two unrelated folders that are mounted on the same directory. A
 * file that was given as input then looks like output too, and a test passes without any code having written it.
 */
public final class SharedFileCheck {

    private final Mount mount;

    /** The files that were reached through this mount. Guarded by {@code this}. */
    private final Set<StorePath> reached = new HashSet<>();

    /** The session in which they were reached. Guarded by {@code this}. */
    private @Nullable Session reachedIn;

    private volatile @Nullable String complaint;

    SharedFileCheck(Mount mount) {
        this.mount = mount;
    }

    /**
     * Records that the plain API is about to use a path through this mount, and complains if the file was already
     * reached through another.
     *
     * @param file the path's file in the scratch folder
     */
    void note(Session session, StorePath path, Path file, boolean changing) {
        for (Interception interception : session.interceptions()) {
            if (interception instanceof Mount other
                    && other != mount
                    && other.directory().equals(mount.directory())) {
                BasicFileAttributes found = DirectFiles.look(file, NOFOLLOW_LINKS);
                boolean isFile = found != null && !found.isDirectory();
                if (!isFile) {
                    other.sharedFiles().forget(path);
                } else if (complaint == null && other.sharedFiles().hasReached(session, path) && !isSameFolder(other)) {
                    complaint = complaintOf(path, other);
                }
                if (isFile || changing) {
                    add(session, path);
                }
            }
        }
    }

    private boolean isSameFolder(Mount other) {
        try {
            return new File(mount.point().name())
                    .getCanonicalPath()
                    .equals(new File(other.point().name()).getCanonicalPath());
        } catch (IOException ex) {
            return false;
        }
    }

    private String complaintOf(StorePath path, Mount other) {
        return "The file " + Visible.path(path.toString()) + " was reached through both " + other.point() + " and "
                + mount.point() + ", which are mounted on the same directory of one store. On a real disk these are two"
                + " files. Give each folder a directory of its own, as in store.mount(folder, \"in\") or mount = \"/in=/data/in\".";
    }

    private synchronized void add(Session session, StorePath path) {
        if (reachedIn != session) {
            reached.clear();
            reachedIn = session;
        }
        reached.add(path);
    }

    private synchronized boolean hasReached(Session session, StorePath path) {
        return reachedIn == session && reached.contains(path);
    }

    /** Forgets a file that is gone, because the next file at its path is a different one. */
    public synchronized void forget(StorePath path) {
        reached.remove(path);
    }

    synchronized void clear() {
        reached.clear();
        reachedIn = null;
    }

    List<String> complaints() {
        return Stream.ofNullable(complaint).toList();
    }

    void forgetComplaints() {
        complaint = null;
    }
}
