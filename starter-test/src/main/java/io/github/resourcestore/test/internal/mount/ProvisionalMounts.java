package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.internal.files.FileChange;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.files.SeedLoader;
import io.github.resourcestore.test.internal.lifecycle.ActiveInterceptions;
import io.github.resourcestore.test.internal.lifecycle.ClassScope;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.mount.routing.Mount;
import io.github.resourcestore.test.internal.mount.routing.MountPoint;
import io.github.resourcestore.test.internal.mount.routing.RealChangeLog;
import io.github.resourcestore.test.internal.mount.scratch.MountedSessionFiles;
import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The mounts of a test class whose context has not started yet. The context cannot be started early, because it may
 * need the class's containers and system properties. So each folder is served from a temporary store of its own
 * meanwhile. Once the context has started, the class's changes there are repeated in its set-up session, with the same
 * result as if the context had been cached.
 */
public final class ProvisionalMounts {

    private final String testClass;
    private final ActiveInterceptions inForce;
    private final StrandedStreams stranded = new StrandedStreams();
    private final RealChangeLog realChanges = new RealChangeLog();
    private final List<Provisional> mounts = new ArrayList<>();

    /**
     * Creates a mount for each declaration, and puts the mounts in force for the class.
     *
     * @param seeds gives the seed folders to load for a store's name
     */
    public ProvisionalMounts(
            String testClass,
            ClassScope scope,
            List<MountDeclaration> declarations,
            Function<String, List<String>> seeds) {
        this.testClass = testClass;
        MountRuntime runtime = MountRuntime.get();
        declarations.forEach(declared -> mounts.add(new Provisional(runtime, declared, seeds.apply(declared.store()))));
        this.inForce = scope.newInterceptions();
        inForce.keep(
                Stream.concat(
                                Stream.<Interception>of(realChanges, stranded),
                                mounts.stream().map(each -> each.mount))
                        .toList(),
                false);
    }

    /**
     * Ends the provisional mounts that a started store replaces, and repeats their changes in that store.
     *
     * @param setUp the class's set-up session in the started store
     */
    public synchronized void handOver(Session setUp) {
        for (Interception interception : setUp.interceptions()) {
            if (interception instanceof Mount real && real.declaration() != null) {
                realChanges.check(real);
                for (Provisional provisional : mounts) {
                    if (provisional.standsFor(real)) {
                        provisional.ifUsed(stranded::note);
                        end(provisional);
                        setUp.apply(provisional.changes);
                    }
                }
            }
        }
    }

    /** Ends the remaining mounts and closes the temporary stores, when the class has ended. */
    public synchronized void end() {
        mounts.forEach(this::end);
        mounts.forEach(Provisional::clear);
    }

    private void end(Provisional provisional) {
        provisional.mount.retire(testClass);
        inForce.end(provisional.mount);
        provisional.collectChanges();
    }

    /** One provisional mount. Its store is created at the first use, since most classes touch no file that early. */
    private static final class Provisional {

        private final MountRuntime runtime;
        private final List<String> seeds;
        private final Mount mount;

        // Guarded by {@code this}, except that handOver reads the changes once they are final. "seeded" holds the files
        // as they were before the class changed any.
        private @Nullable TestStoreBackend store;
        private @Nullable MountedSessionFiles seeded;
        private List<FileChange> changes = List.of();

        Provisional(MountRuntime runtime, MountDeclaration declared, List<String> seeds) {
            this.runtime = runtime;
            this.seeds = seeds;
            this.mount = new Mount(
                    runtime.mounts(),
                    MountPoint.of(declared.folder()),
                    declared.directory(),
                    this::session,
                    declared.text());
        }

        boolean standsFor(Mount real) {
            return Objects.equals(mount.declaration(), real.declaration())
                    && mount.directory().equals(real.directory());
        }

        private synchronized Session session() {
            if (store == null) {
                TestStoreBackend made = new TestStoreBackend(null, null);
                seeds.forEach(seed -> SeedLoader.load(seed, made.direct()));
                runtime.moveToDisk(made);
                Session session = made.session();
                session.addInterception(mount);
                mount.prepare(session, (MountedSessionFiles) Objects.requireNonNull(session.disk()));
                session.onDisk(OnDisk::checkOut);
                session.onDisk(disk -> seeded = (MountedSessionFiles) disk.fork());
                store = made;
            }
            return store.session();
        }

        synchronized void ifUsed(Consumer<Session> action) {
            if (store != null) {
                action.accept(store.session());
            }
        }

        /**
         * Works out what the class has changed since the seed. The store stays open until the class ends, because the
         * content of a large change lies in one of the store's spare files.
         */
        synchronized void collectChanges() {
            MountedSessionFiles before = seeded;
            if (store != null && before != null) {
                seeded = null;
                store.session().onDisk(disk -> changes = ((MountedSessionFiles) disk).changesSince(before));
            }
        }

        synchronized void clear() {
            if (store != null) {
                store.lifecycle().close();
            }
        }
    }
}
