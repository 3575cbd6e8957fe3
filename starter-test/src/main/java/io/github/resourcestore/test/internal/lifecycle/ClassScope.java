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

/** One run of a test class: the fixtures that are in force for it, and what it has in each store. */
public final class ClassScope {

    private final String name;
    private final @Nullable ClassScope outer;
    private final boolean sharesOneSession;
    private final CountDownLatch settingUp = new CountDownLatch(1);
    private final Map<SessionLifecycle, Part> parts = new ConcurrentHashMap<>();

    /** The newest first, so that a context which was loaded again comes before the one that it replaces. */
    private final List<ActiveInterceptions> interceptions = new CopyOnWriteArrayList<>();

    private volatile @Nullable Consumer<Session> preparation;
    private volatile boolean hasMounts;
    private volatile boolean ended;

    /** The outer scope is that of the class around a nested one. */
    public ClassScope(String name, @Nullable ClassScope outer, boolean sharesOneSession) {
        this.name = name;
        this.outer = outer;
        this.sharesOneSession = sharesOneSession;
    }

    /** Other classes' tests may be running meanwhile, so only the thread tells whose set-up a call is. */
    public void begin() {
        if (outer != null) {
            outer.endSetUp();
        }
        ThreadScope.current().enterClass(this, () -> !ended);
    }

    /** Gives the class a set-up in each store as soon as it meets that store, and has this prepare it. */
    public void prepareEachStore(Consumer<Session> action) {
        preparation = action;
    }

    /** Also the stores that its nested classes meet first. */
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

    /** Returns whether it has ended. */
    boolean awaitSetUp(Duration patience) throws InterruptedException {
        return settingUp.await(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** A place for fixtures that stay in force until the class ends. */
    public ActiveInterceptions newInterceptions() {
        ActiveInterceptions active = new ActiveInterceptions();
        interceptions.add(0, active);
        return active;
    }

    /** Its own, and then those of the classes around it. */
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

    /** What the classes around this one have made of a store. */
    Optional<Session> inherited(SessionLifecycle store) {
        ClassScope around = outer;
        return around == null ? Optional.empty() : around.partIn(store).latest().or(() -> around.inherited(store));
    }

    /** Reports what its steps have left, and what was refused outside its tests. */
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

    /** What a class has in one store. */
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

        /** What each of its tests starts from. */
        Optional<Session> setUp() {
            return Optional.ofNullable(setUp);
        }

        void keepSetUp(Session session) {
            setUp = session;
        }

        /** The session that its ordered steps share. */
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
