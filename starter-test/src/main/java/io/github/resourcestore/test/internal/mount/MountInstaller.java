package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.internal.lifecycle.StoreState;
import io.github.resourcestore.test.internal.mount.routing.ActiveMount;
import io.github.resourcestore.test.internal.mount.routing.ExemptFolders;
import io.github.resourcestore.test.internal.mount.routing.WriteGuard;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchBackend;
import io.github.resourcestore.test.internal.session.Fixture;
import io.github.resourcestore.test.internal.session.Session;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.util.Assert;

/** The way into this room: mounts a store, or guards the real disk for its test. */
public final class MountInstaller {

    private MountInstaller() {}

    /** Serves a folder from a store, for as long as its present session and those that follow from it last. */
    public static void mount(StoreState store, Path folder) {
        Assert.isTrue(
                folder.getFileSystem().equals(FileSystems.getDefault()),
                "Only a path of the default file system can be mounted");
        String point = PathStrings.of(folder);
        Assert.isTrue(
                Path.of(point).getParent() != null,
                "The root of the file system cannot be mounted. Mount the folder that the code uses");
        Session session = store.session();
        session.requireMountable();
        MountRuntime api = MountRuntime.get();
        session.moveToDisk((files, clock) -> ScratchBackend.of(files, api.area(), clock));
        store.lifecycle().install(new Mount(point, store));
    }

    /** Refuses changes to real files, other than those below the given folders. */
    public static void guard(StoreState store, List<Path> allowed) {
        List<String> folders = Stream.concat(
                        ExemptFolders.writable().stream(),
                        allowed.stream().map(PathStrings::of).flatMap(ExemptFolders::withRealForm))
                .toList();
        store.lifecycle().install(new Guarding(new WriteGuard(folders)));
    }

    private record Mount(String point, StoreState store) implements Fixture {

        @Override
        public InForce begin(boolean forATest) {
            return MountRuntime.get()
                    .claim(new ActiveMount(
                            point,
                            ExemptFolders.below(point),
                            Thread.currentThread(),
                            forATest,
                            store::session,
                            new Throwable("It was mounted here")));
        }
    }

    private record Guarding(WriteGuard guard) implements Fixture {

        @Override
        public InForce begin(boolean forATest) {
            return MountRuntime.get().raise(guard);
        }

        @Override
        public List<String> complaints() {
            return guard.complaints();
        }
    }
}
