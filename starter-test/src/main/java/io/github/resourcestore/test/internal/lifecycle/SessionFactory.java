package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.files.SessionFiles;
import io.github.resourcestore.test.internal.session.ContextStartUp;
import io.github.resourcestore.test.internal.session.Session;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes a store's sessions from the files that start-up left, and keeps the scratch space that they share. */
final class SessionFactory {
    private final @Nullable StorageBackend real;
    private final ContextStartUp startUp;
    private final InstantSource clock;
    private volatile @Nullable Session baseline;
    private OnDisk.@Nullable Space space;

    SessionFactory(@Nullable StorageBackend real, ContextStartUp startUp, InstantSource clock) {
        this.real = real;
        this.startUp = startUp;
        this.clock = clock;
    }

    /** One that follows from a class's set-up, or else from start-up. */
    Session fresh(Optional<Session> setUp) {
        if (setUp.isPresent()) {
            return setUp.get().successor();
        }
        Session started = baseline;
        return started != null
                ? started.withSameFiles()
                : Session.over(real == null ? SessionFiles.inMemory(clock) : SessionFiles.over(real), startUp);
    }

    /** What start-up left. It is empty for a store that has no context. */
    Optional<Session> baseline() {
        return Optional.ofNullable(baseline);
    }

    void startFrom(Session session) {
        baseline = session.withSameFiles();
    }

    synchronized OnDisk.Space space(Function<InstantSource, OnDisk.Space> newSpace) {
        if (space == null) {
            space = newSpace.apply(clock);
        }
        return space;
    }

    synchronized void clearSpace() {
        if (space != null) {
            space.clear();
        }
    }

    /** Nothing closes a store that has no context. */
    synchronized void dropSpaceWithoutContext() {
        if (baseline == null) {
            clearSpace();
            space = null;
        }
    }
}
