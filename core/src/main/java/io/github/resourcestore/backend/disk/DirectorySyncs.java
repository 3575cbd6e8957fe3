package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Lets the writers of one directory share a sync. One that has begun may have missed a caller's change, so all who come
 * meanwhile share the next.
 */
final class DirectorySyncs {
    private final Platform platform;
    private final Map<Path, Round> latest = new HashMap<>();

    DirectorySyncs(Platform platform) {
        this.platform = platform;
    }

    /** It cannot be interrupted, as the change has been made. */
    void sync(Path directory) throws IOException {
        Round previous;
        Round round;
        boolean leads;
        synchronized (this) {
            previous = latest.get(directory);
            leads = previous == null || previous.begun;
            round = leads ? new Round() : Objects.requireNonNull(previous);
            latest.put(directory, round);
        }
        if (leads) {
            lead(directory, round, previous);
        }
        // A second try would prove nothing: the system reports a failed write only once.
        IOException failure = round.outcome.join().orElse(null);
        if (failure != null) {
            throw leads ? failure : new IOException(failure.getMessage(), failure);
        }
    }

    private void lead(Path directory, Round round, @Nullable Round previous) {
        if (previous != null) {
            Optional<IOException> unused = previous.outcome.join();
        }
        synchronized (this) {
            round.begun = true;
        }
        try {
            platform.syncDirectory(directory);
            round.outcome.complete(Optional.empty());
        } catch (IOException ex) {
            round.outcome.complete(Optional.of(ex));
        } finally {
            if (!round.outcome.isDone()) {
                round.outcome.complete(Optional.of(new IOException("could not sync " + directory)));
            }
            synchronized (this) {
                latest.remove(directory, round);
            }
        }
    }

    private static final class Round {
        final CompletableFuture<Optional<IOException>> outcome = new CompletableFuture<>();
        boolean begun;
    }
}
