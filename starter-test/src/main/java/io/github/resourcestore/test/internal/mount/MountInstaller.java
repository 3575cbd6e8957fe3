package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.mount.routing.Mount;
import io.github.resourcestore.test.internal.mount.routing.MountPoint;
import io.github.resourcestore.test.internal.mount.routing.WriteGuard;
import io.github.resourcestore.test.internal.mount.scratch.MountedSessionFiles;
import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.text.Visible;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The entry point for mounting a store or guarding the real disk. The package comment tells how both work. */
public final class MountInstaller {

    private MountInstaller() {}

    /**
     * Serves a folder from a directory of a store, for the store's current session and the sessions that follow from
     * it.
     *
     * @throws IllegalStateException if the folder is already mounted on another directory of this store
     */
    public static void mount(TestStoreBackend store, Path folder, StorePath directory) {
        mount(store, MountPoint.of(folder), directory, null, true);
    }

    /** Mounts a folder that an annotation declares, for a context that is starting. */
    public static void mount(TestStoreBackend store, MountDeclaration declared) {
        mount(store, MountPoint.of(declared.folder()), declared.directory(), declared.text(), declared.certain());
    }

    private static void mount(
            TestStoreBackend store,
            MountPoint point,
            StorePath directory,
            @Nullable String declaration,
            boolean prepared) {
        Session session = store.session();
        session.requireMountable();
        for (Interception interception : session.interceptions()) {
            if (interception instanceof Mount other && other.point().name().equals(point.name())) {
                Assert.state(
                        other.directory().equals(directory),
                        () -> point + " is already mounted on the directory "
                                + Visible.path(other.directory().toString()) + " of this store");
                return;
            }
        }
        MountRuntime runtime = MountRuntime.get();
        runtime.moveToDisk(store);
        session.onDisk(OnDisk::checkOut);
        Mount mount = new Mount(runtime.mounts(), point, directory, store::session, declaration);
        if (prepared) {
            mount.prepare(session, (MountedSessionFiles) Objects.requireNonNull(session.disk()));
        }
        store.lifecycle().install(mount);
    }

    /** Installs a guard that refuses changes to real files, except in the allowed and the always writable folders. */
    public static void guard(TestStoreBackend store, List<Path> allowed) {
        store.lifecycle().install(newGuard(allowed));
    }

    /** Returns a guard for a class or a context. The caller must put it in force. */
    public static Interception newGuard(List<Path> allowed) {
        return new WriteGuard(MountRuntime.get().guards(), allowed);
    }

    /**
     * Makes the JVM's shutdown wait for a context to close before it removes the scratch folders.
     *
     * @return the action to run once the context has closed
     */
    public static Runnable keepFoldersForAContext() {
        return MountRuntime.get().area().keepForAContext();
    }
}
