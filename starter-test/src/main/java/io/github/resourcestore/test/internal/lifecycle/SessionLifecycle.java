package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.test.internal.files.OnDisk;
import io.github.resourcestore.test.internal.session.ContextStartUp;
import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.session.Session;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Which session a store's calls go to, from start-up through each class's set-up to each test.
 *
 * <p>One session at a time is <em>shared</em>: it takes the calls of all threads, and has the store's main scratch
 * folder. Only a thread that sets up or ends a class while another class has the store gets a session of its own.
 */
public final class SessionLifecycle {

    /** The set-up could be waiting for a lock of the test's, so the wait has an end. */
    private static final Duration SET_UP_PATIENCE = Duration.ofSeconds(10);

    /** Tests that share the store take turns. It is no lock, because a test may end on another thread. */
    private final Semaphore turn = new Semaphore(1, true);

    private final ContextStartUp startUp = new ContextStartUp();

    /** Those of the running test, or of the context while it starts. */
    private final ActiveInterceptions interceptions = new ActiveInterceptions();

    private final SessionFactory sessions;
    private volatile Session shared;
    private volatile TestPhase phase = TestPhase.Idle.UNUSED;
    private volatile @Nullable String refusal;

    SessionLifecycle(@Nullable StorageBackend real) {
        this.sessions = new SessionFactory(real, startUp, this::now);
        this.shared = sessions.fresh(Optional.empty());
    }

    /** It is asked in the middle of a write, so it must neither wait nor make a session. */
    private Instant now() {
        ClassScope scope = classOnItsOwn();
        return (scope == null ? shared : scope.partIn(this).latest().orElse(shared)).now();
    }

    /** The class that this thread works for, unless the shared session is the right one for it. */
    private @Nullable ClassScope classOnItsOwn() {
        ClassScope scope = startUp.hasEnded() ? ThreadScope.current().testClass() : null;
        boolean betweenItsTests =
                scope != null && !scope.isBeingSetUp() && phase instanceof TestPhase.Idle idle && idle.user() == scope;
        return betweenItsTests ? null : scope;
    }

    /** For what is the same in all of them. */
    Session any() {
        return shared;
    }

    Session current() {
        String reason = refusal;
        if (reason != null) {
            throw new IllegalStateException(reason);
        }
        ClassScope scope = classOnItsOwn();
        return scope == null ? shared : scope.partIn(this).latest().orElseGet(() -> setUpOf(scope));
    }

    private synchronized Session setUpOf(ClassScope scope) {
        ClassScope.Part part = scope.partIn(this);
        return part.setUp().orElseGet(() -> {
            scope.outerWithMounts().ifPresent(this::setUpOf);
            Session session = sessions.fresh(scope.inherited(this));
            session.nameTest(scope.name());
            part.keepSetUp(session);
            part.interceptions().keep(session.interceptions(), false);
            Optional.ofNullable(scope.preparation()).ifPresent(preparation -> preparation.accept(session));
            // While nobody else has the store, what other threads do is part of the set-up too.
            if (scope.isBeingSetUp() && turn.availablePermits() > 0 && classBeingSetUp() == null) {
                share(session, new TestPhase.Idle(scope, null));
            }
            return session;
        });
    }

    /** The class whose set-up is the shared session, and is still going on. */
    private synchronized @Nullable ClassScope classBeingSetUp() {
        ClassScope user = phase instanceof TestPhase.Idle idle ? idle.user() : null;
        return user != null && user.isBeingSetUp() ? user : null;
    }

    private void share(Session next, TestPhase nextPhase) {
        Session stray = phase instanceof TestPhase.Idle idle ? idle.stray() : null;
        phase = nextPhase;
        share(next);
        if (stray != null) {
            stray.discard();
        }
    }

    private void share(Session next) {
        next.onDisk(OnDisk::makeCurrent);
        shared = next;
    }

    private void shareUntilNextUse(Session stray, @Nullable ClassScope user) {
        share(stray, new TestPhase.Idle(user, stray));
    }

    /** Sends the calls of the running test, or set-up, to another session. */
    public synchronized void switchTo(Session next) {
        ClassScope scope = classOnItsOwn();
        if (scope == null || shared.equals(current())) {
            share(next);
        }
        if (scope != null && scope.partIn(this).steps().isPresent()) {
            scope.partIn(this).keepSteps(next);
        } else if (scope != null) {
            scope.partIn(this).keepSetUp(next);
        }
    }

    private Session freshFor(@Nullable ClassScope scope) {
        return sessions.fresh(
                scope == null ? Optional.empty() : scope.partIn(this).setUp().or(() -> scope.inherited(this)));
    }

    /** Moves the present session's files into a scratch folder. The store keeps its space until it is closed. */
    public synchronized void moveToDisk(Function<InstantSource, OnDisk.Space> newSpace) {
        Session session = current();
        session.moveToDisk(sessions.space(newSpace));
        if (session.equals(shared)) {
            share(session);
        }
    }

    /** Puts a fixture in force, now and for the sessions that follow from the present one. */
    public void install(Interception interception) {
        Session session = current();
        Assert.state(!session.isInSweep(), "This belongs before the sweep, not inside it");
        enforce(Stream.concat(session.interceptions().stream(), Stream.of(interception)).toList());
        session.addInterception(interception);
    }

    private void enforce(List<Interception> wanted) {
        ClassScope scope = startUp.hasEnded() ? ThreadScope.current().testClass() : null;
        (scope == null ? interceptions : scope.partIn(this).interceptions()).keep(wanted, scope == null && !startUp.isUnderWay());
    }

    /** The mounts and guards that the context started with. */
    public List<Interception> contextInterceptions() {
        return sessions.baseline().orElse(shared).interceptions();
    }

    public void beginStartUp() {
        startUp.begin();
    }

    /** Makes the present files the ones that each test starts from, until start-up has ended. */
    public synchronized void noteStartUp() {
        if (!startUp.hasEnded()) {
            sessions.startFrom(shared);
        }
    }

    /** The streams that start-up left open belong to no test, and are not leaks. */
    public synchronized void endStartUp() {
        if (startUp.hasEnded()) {
            return;
        }
        if (sessions.baseline().isEmpty()) {
            noteStartUp();
        }
        shared.leaveToContext();
        phase = new TestPhase.Idle(null, shared);
        startUp.end();
        ClassScope scope = ThreadScope.current().testClass();
        if (scope != null) {
            beginClass(scope);
        }
        interceptions.end();
    }

    /** Fails every call with a reason, until the store is reset by hand. */
    public void refuse(String reason) {
        refusal = reason;
    }

    /** Beans are about to stop or start again, and must find the files that they left. */
    public synchronized void beginLifecycleChange() {
        refusal = null;
        if (startUp.hasEnded() && phase instanceof TestPhase.Idle idle && idle.user() == null) {
            shared.onDisk(OnDisk::rewindHeldFiles);
        }
    }

    /** The context is gone, or has failed to start. */
    public synchronized void close() {
        interceptions.end();
        sessions.clearSpace();
    }

    /** Puts the context's fixtures in force until the class ends. It may be called again for the same class. */
    public synchronized void beginClass(ClassScope scope) {
        ClassScope.Part part = scope.partIn(this);
        if (!startUp.hasEnded() || part.setUp().isPresent()) {
            return;
        }
        if (scope.preparation() != null) {
            setUpOf(scope);
        } else if (part.interceptions().all().isEmpty()) {
            part.interceptions().keep(contextInterceptions(), false);
        }
    }

    /** Nothing that the class has set up may reach the beans after it, least of all a fault. */
    synchronized void endClass(ClassScope scope) {
        ClassScope.Part part = scope.partIn(this);
        if (phase instanceof TestPhase.Idle idle && idle.user() == scope) {
            shareUntilNextUse(sessions.fresh(Optional.empty()), null);
        }
        part.steps().ifPresent(Session::discard);
        part.setUp().filter(session -> session.disk() != null).ifPresent(Session::discard);
        part.setUp().ifPresent(Session::retireInterceptions);
    }

    /** Waits for the test before. */
    public void awaitTurn() throws InterruptedException {
        turn.acquire();
    }

    public void beginTest(ClassScope scope, String name) throws InterruptedException {
        ClassScope other = classBeingSetUp();
        if (other != null && shared.disk() != null) {
            // Its files would be taken from under its open streams.
            other.awaitSetUp(SET_UP_PATIENCE);
        }
        switchToTest(scope, name);
        interceptions.keep(shared.interceptions(), true);
    }

    private synchronized void switchToTest(ClassScope scope, String name) {
        endStartUp();
        beginClass(scope);
        Optional<Session> steps = scope.partIn(this).steps();
        Session session = steps.orElseGet(() -> freshFor(scope));
        session.nameTest(name);
        session.catchUp();
        share(session, new TestPhase.Running(scope));
        session.onDisk(steps.isPresent() ? OnDisk::checkOut : OnDisk::rewindHeldFiles);
    }

    /** From now on, a reset must not hide what the test has left. */
    public synchronized void beginTearDown() {
        phase = new TestPhase.TearingDown(phase.scope(), null);
    }

    /** Checks the test that has just run, also where it has reset the store in an {@code @AfterEach} method. */
    public void verifyTest() {
        AssertionError hidden;
        ClassScope scope;
        synchronized (this) {
            hidden = phase instanceof TestPhase.TearingDown down ? down.hidden() : null;
            scope = phase.scope();
            phase = scope == null ? TestPhase.Idle.UNUSED : new TestPhase.Running(scope);
        }
        if (hidden != null) {
            throw hidden;
        }
        if (scope == null || !scope.sharesOneSession()) {
            shared.verifyClean();
        }
    }

    public synchronized void endTest() {
        try {
            ClassScope scope = phase.scope();
            Session used = shared;
            if (scope != null && scope.sharesOneSession()) {
                scope.partIn(this).keepSteps(used);
                scope.partIn(this).interceptions().keep(used.interceptions(), false);
                phase = new TestPhase.Idle(scope, null);
            } else if (scope != null) {
                used.retireInterceptions();
                shareUntilNextUse(freshFor(scope), scope);
                used.discard();
            }
        } finally {
            interceptions.end();
            turn.release();
        }
    }

    public void reset() {
        refusal = null;
        Session old = current();
        Assert.state(!old.isInSweep(), "A store cannot be reset during a sweep, which restores the files itself");
        AssertionError left = phase instanceof TestPhase.TearingDown && !old.wasVerified() ? leftoversOf(old) : null;
        old.retireInterceptions();
        Session next = replaceCurrent(left);
        try {
            enforce(next.interceptions());
        } finally {
            old.discard();
            next.onDisk(OnDisk::checkOut);
            sessions.dropSpaceWithoutContext();
        }
    }

    private synchronized Session replaceCurrent(@Nullable AssertionError left) {
        if (phase instanceof TestPhase.TearingDown down && down.hidden() == null) {
            phase = new TestPhase.TearingDown(down.scope(), left);
        }
        ClassScope own = classOnItsOwn();
        Session next = own != null ? sessions.fresh(own.inherited(this)) : freshFor(phase.scope());
        if (own == null && phase instanceof TestPhase.Idle idle && startUp.hasEnded()) {
            phase = new TestPhase.Idle(idle.user(), next);
        }
        switchTo(next);
        return next;
    }

    /**
     * Ends a test's mounts and guards. A store without a mount keeps its files, for a test instance that is used again.
     */
    public void resetIfInForce(String test) {
        shared.nameTest(test);
        if (shared.disk() != null) {
            reset();
        } else {
            shared.retireInterceptions();
            interceptions.end();
        }
    }

    private static @Nullable AssertionError leftoversOf(Session session) {
        try {
            session.verifyClean();
            return null;
        } catch (AssertionError ex) {
            return ex;
        }
    }
}
