package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Session;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What one test class has in the stores: what its {@code @BeforeAll} methods set up, and what its steps share. */
public final class ClassScope {

    /** Other classes' tests may be running meanwhile, so only the thread tells whose set-up a call is. */
    private static final ThreadLocal<ClassScope> BEING_SET_UP = new ThreadLocal<>();

    private final @Nullable ClassScope outer;
    private final boolean sharesOneSession;
    private final boolean hasBeforeAll;
    private final Map<Object, Session> setUp = new ConcurrentHashMap<>();
    private final Map<Object, Session> running = new ConcurrentHashMap<>();
    private final Map<Object, ActiveFixtures> fixtures = new ConcurrentHashMap<>();

    /** The outer scope is that of the class around a nested one. */
    public ClassScope(@Nullable ClassScope outer, boolean sharesOneSession, boolean hasBeforeAll) {
        this.outer = outer;
        this.sharesOneSession = sharesOneSession;
        this.hasBeforeAll = hasBeforeAll;
    }

    public void beginSetUp() {
        if (outer != null) {
            outer.endSetUp();
        }
        BEING_SET_UP.set(this);
    }

    public void endSetUp() {
        BEING_SET_UP.remove();
        fixtures.values().forEach(ActiveFixtures::end);
    }

    ActiveFixtures fixturesOf(Object store) {
        return fixtures.computeIfAbsent(store, key -> new ActiveFixtures());
    }

    static @Nullable ClassScope beingSetUp() {
        return BEING_SET_UP.get();
    }

    public boolean sharesOneSession() {
        return sharesOneSession;
    }

    public boolean hasBeforeAll() {
        return hasBeforeAll;
    }

    Optional<Session> setUpOf(Object store) {
        return Optional.ofNullable(setUp.get(store));
    }

    void keepSetUp(Object store, Session session) {
        setUp.put(store, session);
    }

    Optional<Session> runningIn(Object store) {
        return Optional.ofNullable(running.get(store));
    }

    void keepRunning(Object store, Session session) {
        running.put(store, session);
    }

    /** What the classes around this one have made of a store. */
    Optional<Session> inherited(Object store) {
        ClassScope around = outer;
        return around == null
                ? Optional.empty()
                : around.runningIn(store).or(() -> around.setUpOf(store)).or(() -> around.inherited(store));
    }

    /** Checks what the steps have left, which could not be done between them. */
    public void end() {
        try {
            running.values().forEach(Session::verifyClean);
        } finally {
            running.values().forEach(Session::discard);
            setUp.values().stream().filter(session -> session.disk() != null).forEach(Session::discard);
        }
    }
}
