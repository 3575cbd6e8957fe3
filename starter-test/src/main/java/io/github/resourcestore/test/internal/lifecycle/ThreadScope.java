package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Interception;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tracks, for one thread, which class, test or context it is working for now, and which mounts and guards were in force
 * where it was started.
 *
 * <p>A test runner's thread works for one class or test after another, so it has a stack of frames. Any thread that it
 * starts inherits the interceptions of those frames for life, and so does each descendant. The common pool and the
 * runner's own workers serve everyone, so they inherit nothing. A thread that JUnit starts to enforce a timeout stands
 * in for the runner's thread, and takes over its frames.
 */
public final class ThreadScope {

    private static final ThreadLocal<ThreadScope> CURRENT = new InheritableThreadLocal<>() {
        @Override
        protected ThreadScope initialValue() {
            return new ThreadScope(null, List.of(), false);
        }

        /** Runs on the parent thread, while it constructs the child. */
        @Override
        protected ThreadScope childValue(ThreadScope parent) {
            parent.identify();
            Set<Interception> all = new LinkedHashSet<>(parent.bound());
            all.addAll(parent.inherited);
            return new ThreadScope(parent, List.copyOf(all), !all.isEmpty() && isSpringStartingAThread());
        }
    };

    private List<Interception> inherited;
    private boolean dedicated;
    private boolean identified;
    private volatile @Nullable Frame top;

    /** The scope of the thread that started this one. After {@link #identify}, only a JUnit timeout thread keeps it. */
    private @Nullable ThreadScope parent;

    private ThreadScope(@Nullable ThreadScope parent, List<Interception> inherited, boolean dedicated) {
        this.parent = parent;
        this.inherited = inherited;
        this.dedicated = dedicated;
    }

    public static ThreadScope current() {
        ThreadScope scope = CURRENT.get();
        scope.identify();
        return scope;
    }

    /**
     * Works out, once, what kind of thread this is, and corrects what it has inherited. That has to wait for the
     * thread's first use, because {@code childValue} runs before the thread exists.
     */
    private void identify() {
        if (identified) {
            return;
        }
        identified = true;
        Thread thread = Thread.currentThread();
        if (parent != null && thread.getName().startsWith("junit-timeout-thread-")) {
            top = parent.top;
            return;
        }
        parent = null;
        if (thread.getClass().getName().startsWith("org.junit.")
                || (thread instanceof ForkJoinWorkerThread worker && worker.getPool() == ForkJoinPool.commonPool())) {
            inherited = List.of();
        } else if (thread.getThreadGroup() instanceof ExecutorThreadGroup group && group.hasMade(thread)) {
            Set<Interception> all = new LinkedHashSet<>(group.interceptions());
            all.addAll(inherited);
            inherited = List.copyOf(all);
            dedicated = true;
        }
    }

    private static boolean isSpringStartingAThread() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name -> !name.startsWith("java.")
                                && !name.startsWith("jdk.")
                                && !name.startsWith(ThreadScope.class.getName()))
                        .findFirst()
                        .filter(name -> name.startsWith("org.springframework."))
                        .isPresent());
    }

    /** Returns the mounts and guards that this thread was started under, the innermost first. */
    public List<Interception> inherited() {
        return inherited;
    }

    /**
     * Whether one of Spring's executors or schedulers made this thread, so that it works for one context only. Any
     * other thread could belong to a pool that contexts share, such as Reactor's.
     */
    public boolean isDedicated() {
        return dedicated;
    }

    /** Returns the mounts and guards of the class, test or context that this thread works for now, innermost first. */
    public List<Interception> bound() {
        if (top == null) {
            return List.of();
        }
        List<Interception> interceptions = new ArrayList<>();
        for (Frame frame = top; frame != null; frame = frame.below) {
            if (frame.lasts.getAsBoolean()) {
                interceptions.addAll(frame.interceptions.get());
                if (frame.work != Work.ADDITION) {
                    break;
                }
            }
        }
        return interceptions;
    }

    /**
     * Returns the class that this thread is working for outside a test: in a constructor, or in a {@code @BeforeAll} or
     * {@code @AfterAll} method. Null at any other time.
     */
    public @Nullable ClassScope testClass() {
        Frame frame = innermostWork();
        return frame == null ? null : frame.testClass;
    }

    /** Whether this thread is running a test, or is starting or stopping a context that already has its mounts. */
    public boolean isInTestOrContext() {
        Frame frame = innermostWork();
        return frame != null && frame.work != Work.CLASS;
    }

    private @Nullable Frame innermostWork() {
        Frame frame = top;
        while (frame != null && (frame.work == Work.ADDITION || !frame.lasts.getAsBoolean())) {
            frame = frame.below;
        }
        return frame;
    }

    void enterClass(ClassScope scope, BooleanSupplier lasts) {
        leaveSetUp();
        push(Work.CLASS, scope, scope::interceptions, lasts);
    }

    /**
     * Marks this thread as running a test of a class, which ends that class's set-up. The test's own interceptions are
     * {@linkplain #add added} as they begin.
     *
     * @param lasts tells whether the test is still running
     */
    public void enterTest(ClassScope scope, BooleanSupplier lasts) {
        leaveSetUp();
        scope.endSetUp();
        push(Work.TEST, null, scope::interceptions, lasts);
    }

    /**
     * Called when this thread begins a class or a test. That shows it to be a runner's thread, so it drops what it has
     * inherited. It also shows that the set-up of any class that it ran before is over.
     */
    private void leaveSetUp() {
        inherited = List.of();
        ClassScope earlier = testClass();
        if (earlier != null) {
            earlier.endSetUp();
        }
    }

    /**
     * Marks this thread as starting, pausing, restarting or closing a context. The context need not be that of the
     * class which the thread is running.
     */
    public void enterContext(Supplier<List<Interception>> interceptions, BooleanSupplier lasts) {
        push(Work.CONTEXT, null, interceptions, lasts);
    }

    /** Adds mounts or guards to those of this thread's present work, for as long as {@code lasts} returns true. */
    public void add(List<Interception> interceptions, BooleanSupplier lasts) {
        push(Work.ADDITION, null, () -> interceptions, lasts);
        if (parent != null) {
            parent.add(interceptions, lasts);
        }
    }

    /**
     * Pushes a frame, dropping the ended frames on top. There is no pop, because work may end on another thread: a
     * frame's {@code lasts} tells whether it still counts.
     */
    private void push(
            Work work, @Nullable ClassScope scope, Supplier<List<Interception>> interceptions, BooleanSupplier lasts) {
        Frame below = top;
        while (below != null && !below.lasts.getAsBoolean()) {
            below = below.below;
        }
        top = new Frame(work, scope, interceptions, lasts, below);
    }

    /** What a frame stands for. An {@code ADDITION} is no work of its own: it adds to the frame below it. */
    private enum Work {
        CLASS,
        TEST,
        CONTEXT,
        ADDITION
    }

    private record Frame(
            Work work,
            @Nullable ClassScope testClass,
            Supplier<List<Interception>> interceptions,
            BooleanSupplier lasts,
            @Nullable Frame below) {}
}
