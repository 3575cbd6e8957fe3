package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.session.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run of a test class: the mounts and guards that are in force for it, and its sessions in each store. The
 * package's documentation says where this fits into a test's life cycle.
 */
public final class ClassScope {

    private final String name;
    private final @Nullable ClassScope outer;
    private final boolean sharesOneSession;
    /** Opens when the class's set-up has ended. */
    private final CountDownLatch settingUp = new CountDownLatch(1);

    private final Map<SessionLifecycle, Part> parts = new ConcurrentHashMap<>();

    /** The newest first, so that a context which was loaded again comes before the one that it replaces. */
    private final List<ActiveInterceptions> interceptions = new CopyOnWriteArrayList<>();

    private volatile @Nullable Consumer<Session> preparation;
    private volatile boolean hasMounts;
    private volatile boolean ended;

    /**
     * Creates the scope of a class that is about to run.
     *
     * @param outer the scope of the enclosing class, if this is a {@code @Nested} one
     * @param sharesOneSession whether its tests are ordered steps in one session ({@code resetPerClass})
     */
    public ClassScope(String name, @Nullable ClassScope outer, boolean sharesOneSession) {
        this.name = name;
        this.outer = outer;
        this.sharesOneSession = sharesOneSession;
    }

    /**
     * Marks the current thread as working for this class. Other classes' tests may be running meanwhile, so only the
     * calling thread tells which class's set-up a call belongs to.
     */
    public void begin() {
        if (outer != null) {
            outer.endSetUp();
        }
        ThreadScope.current().enterClass(this, () -> !ended);
    }

    /**
     * Makes the class get a set-up session in each store as soon as it meets that store, and not only at its first
     * call.
     *
     * @param action runs once on each new set-up session
     */
    public void prepareEachStore(Consumer<Session> action) {
        preparation = action;
    }

    /** As {@link #prepareEachStore}, but also covers a store that one of its nested classes meets first. */
    public void prepareEachMountedStore(Consumer<Session> action) {
        prepareEachStore(action);
        hasMounts = true;
    }

    Optional<ClassScope> outerWithMounts() {
        return Optional.ofNullable(outer).filter(around -> around.hasMounts);
    }

    @Nullable
    Consumer<Session> preparation() {
        return preparation;
    }

    String name() {
        return name;
    }

    boolean sharesOneSession() {
        return sharesOneSession;
    }

    boolean isBeingSetUp() {
        return settingUp.getCount() > 0;
    }

    void endSetUp() {
        settingUp.countDown();
    }

    /** Waits for the class's set-up to end, and returns false if the time ran out first. */
    boolean awaitSetUp(Duration patience) throws InterruptedException {
        return settingUp.await(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Returns a new, empty holder for mounts and guards that stay in force until the class ends. */
    public ActiveInterceptions newInterceptions() {
        ActiveInterceptions active = new ActiveInterceptions();
        interceptions.add(0, active);
        return active;
    }

    /** Returns the class's mounts and guards, followed by those of its enclosing classes. */
    public List<Interception> interceptions() {
        List<Interception> all = new ArrayList<>();
        for (ClassScope scope = this; scope != null; scope = scope.outer) {
            for (ActiveInterceptions active : scope.interceptions) {
                all.addAll(active.all());
            }
        }
        return all;
    }

    Part partIn(SessionLifecycle store) {
        return parts.computeIfAbsent(store, key -> new Part(newInterceptions()));
    }

    /** Returns the latest session in a store of the nearest enclosing class that has one. */
    Optional<Session> inherited(SessionLifecycle store) {
        ClassScope around = outer;
        return around == null ? Optional.empty() : around.partIn(store).latest().or(() -> around.inherited(store));
    }

    /**
     * Ends the class in each store, and ends its mounts and guards.
     *
     * @throws AssertionError if its ordered steps have left a stream open or a rule unused, or if a mount or guard has
     *     complaints about calls outside its tests
     */
    public void end() {
        endSetUp();
        try {
            parts.values().forEach(part -> part.steps().ifPresent(Session::verifyClean));
            List<String> complaints = new ArrayList<>();
            interceptions.stream()
                    .flatMap(active -> active.all().stream())
                    .distinct()
                    .forEach(interception -> {
                        complaints.addAll(interception.complaints());
                        interception.forgetComplaints();
                    });
            if (!complaints.isEmpty()) {
                throw new AssertionError(String.join("\n", complaints));
            }
        } finally {
            ended = true;
            try {
                parts.keySet().forEach(store -> store.endClass(this));
            } finally {
                interceptions.forEach(ActiveInterceptions::end);
            }
        }
    }

    /** A class's sessions and interceptions in one store. */
    static final class Part {

        private final ActiveInterceptions interceptions;
        private volatile @Nullable Session setUp;
        private volatile @Nullable Session steps;

        Part(ActiveInterceptions interceptions) {
            this.interceptions = interceptions;
        }

        ActiveInterceptions interceptions() {
            return interceptions;
        }

        /** Returns the session of the class's set-up, from which each of its tests starts. */
        Optional<Session> setUp() {
            return Optional.ofNullable(setUp);
        }

        void keepSetUp(Session session) {
            setUp = session;
        }

        /** Returns the session that the class's ordered steps share, once the first step has ended. */
        Optional<Session> steps() {
            return Optional.ofNullable(steps);
        }

        void keepSteps(Session session) {
            steps = session;
        }

        Optional<Session> latest() {
            return steps().or(this::setUp);
        }
    }
}
