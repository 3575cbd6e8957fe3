package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Lets the writers of one directory share a sync. One that has begun may have missed a caller's change, so all who come
 * meanwhile share the next. They can leave their renames to its leader too, which spares each a turn of the lock.
 */
final class DirectorySyncs {

    private final Platform platform;
    private final RootLock lock;
    private final Map<Path, Round> latest = new HashMap<>();

    DirectorySyncs(Platform platform, RootLock lock) {
        this.platform = platform;
        this.lock = lock;
    }

    /** It cannot be interrupted, as the change has been made. */
    void sync(Path directory) throws IOException {
        if (lock.isHeld()) {
            // A leader may be waiting for this lock.
            platform.syncDirectory(directory);
        } else {
            requireSynced(join(directory, null));
        }
    }

    /**
     * Has a new name given under the lock, perhaps by another thread, and syncs it.
     *
     * @return false if the naming said so, failed or did not run because the lock is taken; nothing was changed then
     */
    boolean nameAndSync(Path directory, RootLock.Guarded<Boolean> naming) throws IOException {
        Round round = join(directory, naming);
        if (!round.named.contains(naming)) {
            return false;
        }
        requireSynced(round);
        return true;
    }

    /** A second try would prove nothing: the system reports a failed write only once. */
    private static void requireSynced(Round round) throws IOException {
        IOException failure = round.failure;
        if (failure != null) {
            throw new IOException(failure.getMessage(), failure);
        }
    }

    private Round join(Path directory, RootLock.@Nullable Guarded<Boolean> naming) {
        Round previous;
        Round round;
        boolean leads;
        synchronized (this) {
            previous = latest.get(directory);
            leads = previous == null || previous.begun;
            round = leads ? new Round() : Objects.requireNonNull(previous);
            latest.put(directory, round);

            if (naming != null) {
                round.namings.add(naming);
            }
        }
        if (leads) {
            if (previous != null) {
                previous.done.join();
            }
            lead(directory, round);
        }
        round.done.join();
        return round;
    }

    private void lead(Path directory, Round round) {
        synchronized (this) {
            round.begun = true;
        }
        boolean ended = false;
        try {
            if (!round.namings.isEmpty()) {
                name(round);
            }
            platform.syncDirectory(directory);
            ended = true;
        } catch (IOException ex) {
            round.failure = ex;
        } finally {
            if (!ended && round.failure == null) {
                round.failure = new IOException("could not sync " + directory);
            }
            synchronized (this) {
                latest.remove(directory, round);
            }
            round.done.complete(null);
        }
    }

    /** Whoever is left without a name tries alone, and meets the fault with its own path and its own interrupts. */
    private void name(Round round) {
        try {
            lock.forNewNamesIfFree(() -> {
                for (RootLock.Guarded<Boolean> naming : round.namings) {
                    if (naming.run()) {
                        round.named.add(naming);
                    }
                }
                return round;
            });
        } catch (IOException | InvalidPathException ex) {
            // See above.
        }
    }

    private static final class Round {
        final CompletableFuture<@Nullable Void> done = new CompletableFuture<>();
        final List<RootLock.Guarded<Boolean>> namings = new ArrayList<>();
        final Set<RootLock.Guarded<Boolean>> named = new HashSet<>();
        boolean begun;

        @Nullable
        IOException failure;
    }
}
