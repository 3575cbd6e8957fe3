package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Records the real files that a test class changes before its context has started. A mount whose folder comes from a
 * late property is not known until then, and the class fails if it has changed files in that folder.
 */
public final class RealChangeLog implements Interception {

    private static final int MOST_KEPT = 10_000;

    private final Predicate<String> harmless = ExemptFolders.writable(List.of());
    private final Set<String> changed = ConcurrentHashMap.newKeySet();
    private final List<String> complaints = new CopyOnWriteArrayList<>();

    void note(String tidy) {
        if (changed.size() < MOST_KEPT && !harmless.test(tidy)) {
            changed.add(tidy);
        }
    }

    /** Adds a complaint if any recorded change lies under a mount whose folder is now known. */
    public void check(Mount mount) {
        List<String> paths =
                changed.stream().filter(mount.point()::covers).sorted().toList();
        if (!paths.isEmpty()) {
            complaints.add("The real folder " + mount.point() + " was changed before the context had started:"
                    + Visible.list(paths, 10) + "\nThe mount \"" + mount.declaration()
                    + "\" gets its value only then, as from a @DynamicPropertySource method."
                    + " Give the @BeforeAll method an @Autowired parameter, so that the context starts first.");
        }
        paths.forEach(changed::remove);
    }

    @Override
    public InForce begin(boolean forATest) {
        return changed::clear;
    }

    @Override
    public void retire(@Nullable String test) {
        changed.clear();
    }

    @Override
    public List<String> complaints() {
        return List.copyOf(complaints);
    }

    @Override
    public void forgetComplaints() {
        complaints.clear();
    }
}
