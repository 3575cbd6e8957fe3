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
 * Keeps the files that a class has set up on its mounts for each context that it meets: one that is loaded again, or
 * that of a nested class.
 */
public final class MountedSetUp {

    private final @Nullable ProvisionalMounts provisional;

    /** By the declarations of a store's mounts. */
    private final Map<Set<String>, Original> originals = new ConcurrentHashMap<>();

    /** A class whose context is cached has no provisional mounts. */
    public MountedSetUp(@Nullable ProvisionalMounts provisional) {
        this.provisional = provisional;
    }

    /** This is the class's set-up in a store that it has just met. */
    public void prepare(Session setUp) {
        Set<String> declarations = setUp.interceptions().stream()
                .flatMap(interception -> Stream.ofNullable(interception instanceof Mount mount ? mount.declaration() : null))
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

    private record Original(MountedSessionFiles files, MountedSessionFiles before) {}
}
