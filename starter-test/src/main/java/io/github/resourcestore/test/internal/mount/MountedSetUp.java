package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.internal.mount.routing.Mount;
import io.github.resourcestore.test.internal.mount.scratch.MountedSessionFiles;
import io.github.resourcestore.test.internal.session.Session;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries the files that a test class has set up on its mounts, as in {@code @BeforeAll}, over to each context that the
 * class meets: a context that is loaded again, or that of a nested class.
 */
public final class MountedSetUp {

    private final @Nullable ProvisionalMounts provisional;

    /** The first set-up that had each set of mounts, keyed by the mounts' declarations. */
    private final Map<Set<String>, Original> originals = new ConcurrentHashMap<>();

    /**
     * Creates the set-up of one test class.
     *
     * @param provisional the class's provisional mounts; null if its context was already cached
     */
    public MountedSetUp(@Nullable ProvisionalMounts provisional) {
        this.provisional = provisional;
    }

    /**
     * Fills the class's set-up session in a store that the class has just met. The first store with these mounts gets
     * the changes made on the provisional mounts. A later store gets what the class has changed in the first.
     */
    public void prepare(Session setUp) {
        Set<String> declarations = setUp.interceptions().stream()
                .flatMap(interception ->
                        Stream.ofNullable(interception instanceof Mount mount ? mount.declaration() : null))
                .collect(Collectors.toSet());
        if (declarations.isEmpty()) {
            return;
        }
        setUp.onDisk(disk -> {
            Original original = originals.putIfAbsent(
                    declarations, new Original((MountedSessionFiles) disk, (MountedSessionFiles) disk.fork()));
            if (original != null) {
                setUp.apply(original.files.changesSince(original.before));
            } else if (provisional != null) {
                provisional.handOver(setUp);
            }
        });
    }

    /** The live files of a first set-up, and a fork of them from before the class changed anything. */
    private record Original(MountedSessionFiles files, MountedSessionFiles before) {}
}
