package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.internal.session.Fixture;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.session.StoreState;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.util.Assert;

/** The way into this room: mounts a store, or guards the real disk for its test. */
public final class Mounts {

    private Mounts() {}

    /** Serves a folder from a store, for as long as its present session and those that follow from it last. */
    public static void mount(StoreState store, Path folder) {
        Assert.isTrue(
                folder.getFileSystem().equals(FileSystems.getDefault()),
                "Only a path of the default file system can be mounted");
        String point = Spelt.of(folder);
        Assert.isTrue(
                Path.of(point).getParent() != null,
                "The root of the file system cannot be mounted. Mount the folder that the code uses");
        Session session = store.session();
        session.requireMountable();
        PlainFileApi api = PlainFileApi.get();
        session.moveToDisk((files, clock) -> Scratch.of(files, api.area(), clock));
        store.sessions().install(new Mount(point, store));
    }

    /** Refuses changes to real files, other than those below the given folders. */
    public static void guard(StoreState store, List<Path> allowed) {
        List<String> folders = Stream.concat(
                        RealFolders.writable().stream(),
                        allowed.stream().map(Spelt::of).flatMap(RealFolders::withRealForm))
                .toList();
        store.sessions().install(new Guarding(new Guard(folders)));
    }

    private record Mount(String point, StoreState store) implements Fixture {

        @Override
        public InForce begin(boolean forATest) {
            return PlainFileApi.get()
                    .claim(new Claim(
                            point,
                            RealFolders.below(point),
                            Thread.currentThread(),
                            forATest,
                            store::session,
                            new Throwable("It was mounted here")));
        }
    }

    private record Guarding(Guard guard) implements Fixture {

        @Override
        public InForce begin(boolean forATest) {
            return PlainFileApi.get().raise(guard);
        }

        @Override
        public List<String> complaints() {
            return guard.complaints();
        }
    }
}
