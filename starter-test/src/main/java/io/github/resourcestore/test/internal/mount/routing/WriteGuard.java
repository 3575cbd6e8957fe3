package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** One test's wish that nothing changes the real disk, with the attempts that were refused. */
public final class WriteGuard {

    private static final int MOST_KEPT = 10;

    private final List<String> allowed;
    private final Predicate<String> temporary = ExemptFolders.temporary();
    private final List<String> refused = new ArrayList<>();
    private volatile Thread owner = Thread.currentThread();
    private int count;

    public WriteGuard(List<String> allowed) {
        this.allowed = allowed;
    }

    /** Starts afresh for the test on this thread. */
    synchronized void begin() {
        owner = Thread.currentThread();
        refused.clear();
        count = 0;
    }

    boolean allows(String path) {
        return PathStrings.isWithinAny(path, allowed) || temporary.test(path);
    }

    boolean isOwnedBy(Thread thread) {
        return owner.equals(thread);
    }

    /** A thread of the owner's own pool is running another test, in parallel. */
    boolean concerns(Thread thread) {
        return owner.equals(thread) || !poolOf(owner).equals(poolOf(thread));
    }

    private static String poolOf(Thread thread) {
        String name = thread.getName();
        int worker = name.lastIndexOf("-worker-");
        return worker < 0 ? name.concat(Long.toString(System.identityHashCode(thread))) : name.substring(0, worker);
    }

    synchronized void note(String attempt) {
        if (count++ < MOST_KEPT) {
            refused.add(attempt);
        }
    }

    public synchronized List<String> complaints() {
        return count == 0
                ? List.of()
                : List.of("forbidRealWrites refused " + Visible.count(count, "change") + " to the real disk:"
                        + Visible.list(refused, MOST_KEPT) + "\nMount the folder, or pass it to forbidRealWrites.");
    }
}
