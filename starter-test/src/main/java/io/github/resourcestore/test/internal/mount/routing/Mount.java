package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.MountedSessionFiles;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A folder that is served from a directory of a store. The {@code mount} package's comment tells its life cycle. */
public final class Mount extends AbstractInterception {

    private final MountRegistry registry;
    private final MountPoint point;
    private final StorePath directory;
    private final @Nullable String declaration;
    private final SharedFileCheck sharedFiles = new SharedFileCheck(this);

    /** Null once the mount is retired, so that long-lived threads that inherited it do not keep the store alive. */
    private volatile @Nullable Supplier<Session> sessions;

    /** The last session for which {@link #prepare} has run. */
    private volatile @Nullable Session prepared;

    /**
     * Creates a mount that is not yet in force.
     *
     * @param sessions gives the session that a call on the current thread belongs to
     * @param declaration the annotation's text; null if the mount does not come from an annotation
     */
    public Mount(
            MountRegistry registry,
            MountPoint point,
            StorePath directory,
            Supplier<Session> sessions,
            @Nullable String declaration) {
        super("It was mounted here");
        this.registry = registry;
        this.point = point;
        this.directory = directory;
        this.sessions = sessions;
        this.declaration = declaration;
    }

    public MountPoint point() {
        return point;
    }

    public StorePath directory() {
        return directory;
    }

    public @Nullable String declaration() {
        return declaration;
    }

    public SharedFileCheck sharedFiles() {
        return sharedFiles;
    }

    /**
     * Returns the session that serves the calling thread, or null if the mount is retired or that session does not have
     * this mount.
     */
    public @Nullable Session session() {
        Supplier<Session> source = sessions;
        Session session = source == null ? null : source.get();
        return session != null && session.interceptions().contains(this) ? session : null;
    }

    /**
     * Respells a path with the mount point's own name, if it reaches the mount point by another: the alias, another
     * case where case is ignored, or with the final dots and spaces that Windows drops.
     */
    String byName(String tidy) {
        String named = point.byName(tidy);
        String otherCase = point.inOwnCase(named);
        if (otherCase == null && (point.covers(named) || !NameRules.hasFinalDots(named))) {
            return named;
        }
        Session session = session();
        if (session != null && session.plain().emulatesWindows()) {
            return otherCase != null ? otherCase : withoutFinalDotsIfCovered(named);
        }
        return otherCase != null && CaseProbe.isIgnored(named, otherCase) ? otherCase : named;
    }

    private String withoutFinalDotsIfCovered(String path) {
        String dotless = point.byName(NameRules.withoutFinalDots(path));
        return point.covers(dotless) ? dotless : Objects.requireNonNullElse(point.inOwnCase(dotless), path);
    }

    /**
     * Creates the mount's directory in a session's files, so that the mount point exists. This is done once for the
     * session, so that the code under test can delete the folder.
     *
     * @throws IllegalArgumentException if the store has a file at or above the directory
     */
    public void prepare(Session session, MountedSessionFiles files) {
        if (directory.isRoot() || prepared == session) {
            return;
        }
        prepared = session;
        try {
            Path folder = files.folder().file(directory);
            if (!DirectFiles.isDirectory(folder)) {
                DirectFiles.createDirectories(folder);
                session.plain().touched(directory);
            }
        } catch (IOException ex) {
            throw new IllegalArgumentException(
                    "Cannot serve " + point + " from " + Visible.path(directory.toString())
                            + ", because the store has a file there or above it",
                    ex);
        }
    }

    @Override
    public InForce begin(boolean forATest) {
        Runnable giveUp = registry.take(this, forATest);
        return count(forATest, giveUp);
    }

    @Override
    public void retire(@Nullable String test) {
        super.retire(test);
        sessions = null;
        prepared = null;
        sharedFiles.clear();
    }

    @Override
    public List<String> complaints() {
        return sharedFiles.complaints();
    }

    @Override
    public void forgetComplaints() {
        sharedFiles.forgetComplaints();
    }
}
