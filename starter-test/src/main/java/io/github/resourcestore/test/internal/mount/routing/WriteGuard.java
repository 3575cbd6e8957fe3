package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.text.Visible;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** One {@code forbidRealWrites}: the paths that it allows, and the changes that it has refused. */
public final class WriteGuard extends AbstractInterception {

    private static final int MOST_KEPT = 10;

    private final GuardRegistry registry;
    private final Predicate<String> allowed;

    /** The first few refused attempts. Guarded by {@code this}. */
    private final List<String> refused = new ArrayList<>();

    /** The guarded files that have been given a hard link. Guarded by {@code this}. */
    private final List<LinkedFile> linked = new ArrayList<>();

    private volatile Thread owner = Thread.currentThread();

    /** The number of all refused attempts. Guarded by {@code this}. */
    private int count;

    /** Creates a guard that allows changes in the given folders, and in those that tests always need. */
    public WriteGuard(GuardRegistry registry, List<Path> folders) {
        super("The guard was set here");
        this.registry = registry;
        this.allowed = ExemptFolders.writable(folders);
    }

    @Override
    public InForce begin(boolean forATest) {
        owner = Thread.currentThread();
        return count(forATest, registry.raise(this));
    }

    boolean allows(String path) {
        return allowed.test(path);
    }

    /**
     * Returns whether this guard applies to a thread. It does not apply to the other workers of its owner's pool,
     * because those are running other tests in parallel.
     */
    boolean concerns(Thread thread) {
        return owner.equals(thread) || !poolOf(owner).equals(poolOf(thread));
    }

    private static String poolOf(Thread thread) {
        String name = thread.getName();
        int worker = name.lastIndexOf("-worker-");
        return worker < 0 ? name.concat(Long.toString(System.identityHashCode(thread))) : name.substring(0, worker);
    }

    /** Records a refused attempt for the end of the test, or logs a warning if the guard is no longer in force. */
    void note(String attempt) {
        if (isInForce()) {
            keep(attempt);
        } else {
            warnOfLateChange(attempt, "forbidRealWrites");
        }
    }

    private synchronized void keep(String attempt) {
        if (count++ < MOST_KEPT) {
            refused.add(attempt);
        }
    }

    /**
     * Remembers a file's size and time, so that a change through a hard link can be noticed.
     *
     * @param linking describes the call that makes the link, for the complaint
     */
    synchronized void watch(Path file, String linking) {
        BasicFileAttributes now = DirectFiles.look(file);
        if (now != null) {
            linked.add(new LinkedFile(file, now, linking));
        }
    }

    synchronized void stopWatching(String path) {
        linked.removeIf(link -> link.file().toString().equals(path));
    }

    @Override
    public synchronized List<String> complaints() {
        List<String> complaints = new ArrayList<>();
        if (count > 0) {
            complaints.add("forbidRealWrites refused " + Visible.count(count, "change") + " to the real disk:"
                    + Visible.list(refused, MOST_KEPT) + "\nMount the folder, or pass it to forbidRealWrites.");
        }
        List<String> changed = linked.stream()
                .filter(LinkedFile::hasChanged)
                .map(LinkedFile::linking)
                .toList();
        if (!changed.isEmpty()) {
            complaints.add("In spite of forbidRealWrites, a real file was changed through a hard link:"
                    + Visible.list(changed, MOST_KEPT) + "\nRestore the file, and copy it instead of linking it.");
        }
        return complaints;
    }

    @Override
    public synchronized void forgetComplaints() {
        refused.clear();
        linked.clear();
        count = 0;
    }

    /**
     * A guarded file that has a hard link. A write through the link looks like any allowed write, so it is noticed only
     * afterwards, by the file's size and time.
     */
    private record LinkedFile(Path file, BasicFileAttributes before, String linking) {
        boolean hasChanged() {
            BasicFileAttributes now = DirectFiles.look(file);
            return now != null
                    && (now.size() != before.size() || !now.lastModifiedTime().equals(before.lastModifiedTime()));
        }
    }
}
