package io.github.resourcestore.backend.disk.internal.write;

import io.github.resourcestore.backend.disk.internal.lock.RootLock;
import io.github.resourcestore.backend.disk.internal.lock.RootLock.Purpose;
import io.github.resourcestore.internal.IoSupplier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Group commit: threads that add files to one directory share one hold of the root lock and one directory sync. Threads
 * that arrive while a group is at work form the next group. A group's first member, its leader, runs every member's
 * step. A lone writer is a group of one.
 */
final class CommitGroups {
    private final RootLock lock;

    /** The youngest group of each directory that has one. Guarded by {@code this}. */
    private final Map<Path, Group> youngest = new HashMap<>();

    CommitGroups(RootLock lock) {
        this.lock = lock;
    }

    /**
     * Runs a step that checks and publishes a new name in the directory, perhaps on another thread, and then syncs the
     * directory. The caller must not hold the root lock.
     *
     * @return empty if nothing was changed, because the step returned empty or another process has the lock. A group
     *     does not wait for that process, since its members could not be interrupted.
     */
    Optional<Committed> publish(Path directory, IoSupplier<Optional<Committed>> step) throws IOException {
        Member member = new Member(step);
        Group previous;
        Group group;
        synchronized (this) {
            previous = youngest.get(directory);
            group = previous == null || previous.closed ? new Group() : previous;
            group.members.add(member);
            youngest.put(directory, group);
        }
        if (!group.equals(previous)) {
            lead(directory, group, previous);
        }
        group.done.join();
        if (member.failure instanceof IOException failure) {
            throw failure;
        }
        if (member.failure instanceof RuntimeException failure) {
            throw failure;
        }
        return member.result.map(published -> new Committed(published.info(), group::requireSynced));
    }

    private void lead(Path directory, Group group, @Nullable Group previous) {
        try {
            if (previous != null) {
                previous.done.join();
            }
            synchronized (this) {
                group.closed = true;
            }
            lock.runIfFree(Purpose.NEW_NAME, () -> group.members.forEach(Member::takeStep));
            Optional<Committed> any = group.members.stream()
                    .flatMap(member -> member.result.stream())
                    .findAny();
            if (any.isPresent()) {
                // All members share one directory, so one sync covers them all.
                any.get().makeDurable().run();
            }
            group.synced = true;
        } catch (IOException ex) {
            // A member whose file is not published yet retries alone, and meets the failure itself.
            group.failure = ex;
        } finally {
            synchronized (this) {
                youngest.remove(directory, group);
            }
            group.done.complete(true);
        }
    }

    /**
     * The writers that commit together. The leader writes the results before it completes {@code done}, and the members
     * read them afterwards.
     */
    private static final class Group {
        final CompletableFuture<Boolean> done = new CompletableFuture<>();

        // members and closed are guarded by the CommitGroups instance until the group is closed.
        final List<Member> members = new ArrayList<>();
        boolean closed;

        boolean synced;

        @Nullable
        IOException failure;

        /**
         * Fails unless the leader synced the directory. Syncing again would prove nothing, since the operating system
         * reports a failed write only once.
         */
        void requireSynced() throws IOException {
            if (!synced) {
                throw failure != null ? failure : new IOException("another thread failed to sync the directory");
            }
        }
    }

    private static final class Member {
        final IoSupplier<Optional<Committed>> step;
        Optional<Committed> result = Optional.empty();

        @Nullable
        Exception failure;

        Member(IoSupplier<Optional<Committed>> step) {
            this.step = step;
        }

        void takeStep() {
            try {
                result = step.get();
            } catch (IOException | RuntimeException ex) {
                failure = ex;
            }
        }
    }
}
