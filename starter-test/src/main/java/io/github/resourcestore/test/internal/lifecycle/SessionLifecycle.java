package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.test.internal.files.SessionFiles;
import io.github.resourcestore.test.internal.session.ContextStartUp;
import io.github.resourcestore.test.internal.session.Fixture;
import io.github.resourcestore.test.internal.session.Session;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Which session a store's calls go to, from start-up through each class's set-up to each test. */
public final class SessionLifecycle {

    /** Tests that share the store take turns. It is no lock, because a test may end on another thread. */
    private final Semaphore turn = new Semaphore(1, true);

    private final ContextStartUp startUp = new ContextStartUp();

    /** Those of the running test, or of the context while it starts or closes. */
    private final ActiveFixtures fixtures = new ActiveFixtures();

    private final @Nullable StorageBackend real;
    private volatile Session shared;
    private volatile @Nullable String refusal;
    private @Nullable Session baseline;
    private @Nullable Session startedIn;

    private TestPhase phase = new TestPhase.Idle(null);

    SessionLifecycle(@Nullable StorageBackend real) {
        this.real = real;
        this.shared = fresh(Optional.empty());
    }

    /** It is asked in the middle of a write, so it must neither wait nor make a session. */
    private Instant now() {
        ClassScope scope = classBeingSetUp();
        return (scope == null ? shared : scope.setUpOf(this).orElse(shared)).now();
    }

    /** The class whose set-up this thread is running. What it does while the context starts belongs to the start-up. */
    private @Nullable ClassScope classBeingSetUp() {
        return startUp.hasEnded() ? ClassScope.beingSetUp() : null;
    }

    /** For what is the same in all of them. */
    Session any() {
        return shared;
    }

    Session current() {
        if (!startUp.hasEnded()) {
            return shared;
        }
        String reason = refusal;
        if (reason != null) {
            throw new IllegalStateException(reason);
        }
        ClassScope scope = ClassScope.beingSetUp();
        return scope == null ? shared : setUpOf(scope);
    }

    private synchronized Session setUpOf(ClassScope scope) {
        return scope.setUpOf(this).orElseGet(() -> {
            Session session = fresh(scope.inherited(this));
            scope.keepSetUp(this, session);
            scope.fixturesOf(this).keep(session.fixtures(), false);
            // While no test runs, what other threads do is part of the set-up too.
            if (turn.availablePermits() > 0) {
                shared = session;
            }
            return session;
        });
    }

    /** Sends the calls of the running test, or set-up, to another session. */
    public synchronized void switchTo(Session next) {
        ClassScope scope = classBeingSetUp();
        if (scope == null || shared.equals(setUpOf(scope))) {
            shared = next;
        }
        if (scope != null) {
            scope.keepSetUp(this, next);
        }
    }

    private Session fresh(Optional<Session> setUp) {
        if (setUp.isPresent()) {
            return setUp.get().successor();
        }
        if (baseline != null) {
            return baseline.withSameFiles();
        }
        return Session.over(real == null ? SessionFiles.inMemory(this::now) : SessionFiles.over(real), startUp);
    }

    private Session freshFor(@Nullable ClassScope scope) {
        return fresh(scope == null ? Optional.empty() : scope.setUpOf(this).or(() -> scope.inherited(this)));
    }

    /** Puts a fixture in force, now and for the sessions that follow from the present one. */
    public void install(Fixture fixture) {
        Session session = current();
        Assert.state(!session.isTrial(), "This belongs before the sweep, not inside it");
        List<Fixture> all = Stream.concat(session.fixtures().stream(), Stream.of(fixture))
                .distinct()
                .toList();
        enforce(all);
        session.useFixtures(all);
    }

    private void enforce(List<Fixture> wanted) {
        ClassScope scope = classBeingSetUp();
        (scope == null ? fixtures : scope.fixturesOf(this)).keep(wanted, scope == null && !startUp.isUnderWay());
    }

    /** Beans write as they are destroyed too. */
    public synchronized void beginShutDown() {
        refusal = null;
        if (phase.scope() == null) {
            fixtures.keep(shared.fixtures(), false);
        }
    }

    /** The context is gone, or has failed to start. */
    public synchronized void close() {
        fixtures.end();
        Stream.of(shared, baseline, startedIn)
                .filter(session -> session != null && session.disk() != null)
                .distinct()
                .forEach(Session::discard);
    }

    public void beginStartUp() {
        startUp.begin();
    }

    /** Makes the present files the ones that each test starts from, until start-up has ended. */
    public synchronized void noteStartUp() {
        if (!startUp.hasEnded()) {
            Session earlier = baseline;
            startedIn = shared;
            baseline = shared.withSameFiles();
            if (earlier != null) {
                earlier.discard();
            }
        }
    }

    /** The streams that start-up left open belong to no test, and are not leaks. */
    public synchronized void endStartUp() {
        if (baseline == null) {
            noteStartUp();
        }
        if (!startUp.hasEnded()) {
            fixtures.end();
        }
        startUp.end();
        noticeSetUp();
    }

    /** Lets a {@code @BeforeAll} method set the store up through other threads alone, as by a request to a server. */
    public void noticeSetUp() {
        ClassScope scope = ClassScope.beingSetUp();
        if (scope != null && scope.hasBeforeAll() && startUp.hasEnded()) {
            setUpOf(scope);
        }
    }

    /** Fails every call after start-up with a reason, until the store is reset by hand. */
    public void refuse(String reason) {
        refusal = reason;
    }

    /** Waits for the test before. */
    public void awaitTurn() throws InterruptedException {
        turn.acquire();
    }

    public void beginTest(ClassScope scope) {
        switchToTest(scope);
        fixtures.keep(shared.fixtures(), true);
    }

    private synchronized void switchToTest(ClassScope scope) {
        endStartUp();
        Session stray = phase instanceof TestPhase.Idle idle ? idle.stray() : null;
        phase = new TestPhase.Running(scope);
        shared = scope.runningIn(this).orElseGet(() -> freshFor(scope));
        shared.beginTest();
        if (stray != null) {
            stray.discard();
        }
    }

    /** From now on, a reset must not hide what the test has left. */
    public synchronized void beginTearDown() {
        phase = new TestPhase.TearingDown(phase.scope(), null);
    }

    /** Checks the test that has just run, also where it has reset the store in an {@code @AfterEach} method. */
    public void verifyTest() {
        AssertionError earlier;
        synchronized (this) {
            earlier = phase instanceof TestPhase.TearingDown down ? down.hidden() : null;
            ClassScope scope = phase.scope();
            phase = scope == null ? new TestPhase.Idle(null) : new TestPhase.Running(scope);
            if (scope != null && scope.sharesOneSession() && earlier == null) {
                return;
            }
        }
        if (earlier != null) {
            throw earlier;
        }
        shared.verifyClean();
    }

    public synchronized void endTest() {
        try {
            fixtures.end();
            ClassScope scope = phase.scope();
            Session used = shared;
            phase = new TestPhase.Idle(null);
            if (scope != null && scope.sharesOneSession()) {
                scope.keepRunning(this, used);
            } else {
                shared = freshFor(scope);
                phase = new TestPhase.Idle(shared);
                used.discard();
            }
        } finally {
            turn.release();
        }
    }

    public void reset() {
        refusal = null;
        Session old = current();
        Assert.state(!old.isTrial(), "A store cannot be reset during a sweep, which restores the files itself");
        AssertionError left = isTearingDown() && !old.wasVerified() ? leftoversOf(old) : null;
        synchronized (this) {
            if (phase instanceof TestPhase.TearingDown down && down.hidden() == null) {
                phase = new TestPhase.TearingDown(down.scope(), left);
            }
            ClassScope settingUp = classBeingSetUp();
            switchTo(settingUp != null ? fresh(settingUp.inherited(this)) : freshFor(phase.scope()));
        }
        try {
            enforce(current().fixtures());
        } finally {
            old.discard();
        }
    }

    /** Ends a test's mounts and guards. A store without any keeps its files, for a test instance that is used again. */
    public void resetIfInForce() {
        if (shared.disk() != null) {
            reset();
        } else {
            fixtures.end();
            shared.useFixtures(List.of());
        }
    }

    private synchronized boolean isTearingDown() {
        return phase instanceof TestPhase.TearingDown;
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
