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
 * Decides which session one store's calls go to. The package's documentation tells the whole life cycle, and says when
 * a call goes to the <em>shared</em> session and when to a class's own.
 */
public final class SessionLifecycle {

    /** How long a test waits for another class's set-up. Limited, since the set-up may need a lock the test holds. */
    private static final Duration SET_UP_PATIENCE = Duration.ofSeconds(10);

    /** Makes tests that share the store take turns. A semaphore and not a lock: a test may end on another thread. */
    private final Semaphore turn = new Semaphore(1, true);

    private final ContextStartUp startUp = new ContextStartUp();

    /** The mounts and guards of the running test, or of the context while it starts. */
    private final ActiveInterceptions interceptions = new ActiveInterceptions();

    private final SessionFactory sessions;
    /**
     * The session that takes the calls of all threads. Changes to it and to {@code phase} are guarded by {@code this};
     * reads need no lock.
     */
    private volatile Session shared;

    private volatile TestPhase phase = TestPhase.Idle.UNUSED;
    /** The message with which every call fails, or null if calls are allowed. */
    private volatile @Nullable String refusal;

    SessionLifecycle(@Nullable StorageBackend real) {
        this.sessions = new SessionFactory(real, startUp, this::now);
        this.shared = sessions.fresh(Optional.empty());
    }

    /** Returns the time by the current session's clock. Called in mid-write, so it must not wait or make a session. */
    private Instant now() {
        ClassScope scope = classOnItsOwn();
        return (scope == null ? shared : scope.partIn(this).latest().orElse(shared)).now();
    }

    /**
     * Returns the class whose own session this thread's calls go to, or null if they go to the shared session. Between
     * two of its tests, the class that used the store last uses the shared session too.
     */
    private @Nullable ClassScope classOnItsOwn() {
        ClassScope scope = startUp.hasEnded() ? ThreadScope.current().testClass() : null;
        boolean betweenItsTests =
                scope != null && !scope.isBeingSetUp() && phase instanceof TestPhase.Idle idle && idle.user() == scope;
        return betweenItsTests ? null : scope;
    }

    /** Returns the shared session. Use it only for what all sessions have in common, such as the location. */
    Session any() {
        return shared;
    }

    /** Returns the session that this thread's calls go to, and makes a class's set-up session at its first call. */
    Session current() {
        String reason = refusal;
        if (reason != null) {
            throw new IllegalStateException(reason);
        }
        ClassScope scope = classOnItsOwn();
        return scope == null ? shared : scope.partIn(this).latest().orElseGet(() -> setUpOf(scope));
    }

    /**
     * Returns the class's set-up session, making it if need be. A new one also becomes the shared session if the class
     * is still being set up and no test or other set-up has the store.
     */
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

    /** Returns the class whose set-up is still going on in the shared session, if any. */
    private synchronized @Nullable ClassScope classBeingSetUp() {
        ClassScope user = phase instanceof TestPhase.Idle idle ? idle.user() : null;
        return user != null && user.isBeingSetUp() ? user : null;
    }

    /** Makes a session the shared one and enters a phase. Discards the previous phase's stray session, if any. */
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

    /** Shares a throwaway session, which takes the calls that arrive before the next test or class begins. */
    private void shareUntilNextUse(Session stray, @Nullable ClassScope user) {
        share(stray, new TestPhase.Idle(user, stray));
    }

    /** Sends the calls of the running test, or of this thread's class, to another session, as for a sweep or reset. */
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

    /**
     * Moves the current session's files into a scratch folder. The store keeps its scratch space until it is closed.
     *
     * @param newSpace makes the scratch space, if the store has none yet
     */
    public synchronized void moveToDisk(Function<InstantSource, OnDisk.Space> newSpace) {
        Session session = current();
        session.moveToDisk(sessions.space(newSpace));
        if (session.equals(shared)) {
            share(session);
        }
    }

    /** Puts a mount or guard in force, for the current session and for the sessions that are forked from it. */
    public void install(Interception interception) {
        Session session = current();
        Assert.state(!session.isInSweep(), "This belongs before the sweep, not inside it");
        enforce(Stream.concat(session.interceptions().stream(), Stream.of(interception))
                .toList());
        session.addInterception(interception);
    }

    /** Puts exactly these in force: for this thread's class if it has one, else for the test or starting context. */
    private void enforce(List<Interception> wanted) {
        ClassScope scope = startUp.hasEnded() ? ThreadScope.current().testClass() : null;
        (scope == null ? interceptions : scope.partIn(this).interceptions())
                .keep(wanted, scope == null && !startUp.isUnderWay());
    }

    /** Returns the mounts and guards that the context started with. */
    public List<Interception> contextInterceptions() {
        return sessions.baseline().orElse(shared).interceptions();
    }

    public void beginStartUp() {
        startUp.begin();
    }

    /** Takes the present files as the baseline from which each test starts. Does nothing once start-up has ended. */
    public synchronized void noteStartUp() {
        if (!startUp.hasEnded()) {
            sessions.startFrom(shared);
        }
    }

    /** Ends start-up; later calls do nothing. Streams that start-up left open belong to no test, and are not leaks. */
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

    /** Makes every call fail with this message, until a reset or until the context is paused, restarted or closed. */
    public void refuse(String reason) {
        refusal = reason;
    }

    /**
     * Prepares for a pause, restart or close of the context. Its beans are about to stop or start again, and must find
     * their files as they left them.
     */
    public synchronized void beginLifecycleChange() {
        refusal = null;
        if (startUp.hasEnded() && phase instanceof TestPhase.Idle idle && idle.user() == null) {
            shared.onDisk(OnDisk::rewindHeldFiles);
        }
    }

    /** Releases the interceptions and the scratch folders, when the context is closed or has failed to start. */
    public synchronized void close() {
        interceptions.end();
        sessions.clearSpace();
    }

    /**
     * Puts the context's mounts and guards in force until the class ends, and makes the class's set-up session at once
     * if the class has asked for that. It is safe to call again for the same class.
     */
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

    /** Drops the class's sessions. Nothing that it set up, least of all a fault, may reach the beans afterwards. */
    synchronized void endClass(ClassScope scope) {
        ClassScope.Part part = scope.partIn(this);
        if (phase instanceof TestPhase.Idle idle && idle.user() == scope) {
            shareUntilNextUse(sessions.fresh(Optional.empty()), null);
        }
        part.steps().ifPresent(Session::discard);
        part.setUp().filter(session -> session.disk() != null).ifPresent(Session::discard);
        part.setUp().ifPresent(Session::retireInterceptions);
    }

    /** Waits until no other test has the store. {@link #endTest} gives the turn back. */
    public void awaitTurn() throws InterruptedException {
        turn.acquire();
    }

    /** Makes a test's session the shared one, and puts its interceptions in force. The caller must have the turn. */
    public void beginTest(ClassScope scope, String name) throws InterruptedException {
        ClassScope other = classBeingSetUp();
        if (other != null && shared.disk() != null) {
            // The test takes over the main scratch folder, which would pull the files from under that set-up's open
            // streams.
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

    /** Notes that the test method has ended. From now on a reset checks the session first, so it cannot hide a leak. */
    public synchronized void beginTearDown() {
        phase = new TestPhase.TearingDown(phase.scope(), null);
    }

    /**
     * Checks the test that has just run, even if it has reset the store in an {@code @AfterEach} method. Ordered steps
     * are checked only when their class ends.
     */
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

    /** Discards the test's session, or keeps it for the next ordered step, and gives the turn to the next test. */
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

    /**
     * Replaces the current session with a fresh one. During tear-down, it first checks the old session and keeps the
     * failure for {@link #verifyTest}.
     */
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
     * Ends a test's mounts and guards, for a store that has no context. A mounted store is reset. Any other keeps its
     * files, because the test instance may be used again.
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
