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
    /** A copy of what start-up left. Null until that is noted, and always for a store without a context. */
    private volatile @Nullable Session baseline;
    /** Null until the store is first mounted. Guarded by {@code this}. */
    private OnDisk.@Nullable Space space;

    SessionFactory(@Nullable StorageBackend real, ContextStartUp startUp, InstantSource clock) {
        this.real = real;
        this.startUp = startUp;
        this.clock = clock;
    }

    /** Returns a new session that starts from a class's set-up if one is given, and otherwise from the baseline. */
    Session fresh(Optional<Session> setUp) {
        if (setUp.isPresent()) {
            return setUp.get().successor();
        }
        Session started = baseline;
        return started != null
                ? started.withSameFiles()
                : Session.over(real == null ? SessionFiles.inMemory(clock) : SessionFiles.over(real), startUp);
    }

    /** Returns the session that holds what start-up left. It is empty for a store that has no context. */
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

    /** Removes the scratch folders of a store that has no context, since nothing will ever close such a store. */
    synchronized void dropSpaceWithoutContext() {
        if (baseline == null) {
            clearSpace();
            space = null;
        }
    }
}
