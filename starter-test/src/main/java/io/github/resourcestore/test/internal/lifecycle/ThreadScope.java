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
 * Whose a thread is: which class, test or context it is working for now, and which mounts and guards it began under.
 *
 * <p>A test runner's thread works for one after another, so it has a stack of frames. Any thread that it starts
 * inherits the fixtures of those frames for life, and so does each descendant. The common pool and the runner's own
 * workers serve everyone, and inherit nothing. A thread that JUnit starts for a timeout stands in for the runner's.
 */
public final class ThreadScope {

    private static final ThreadLocal<ThreadScope> CURRENT = new InheritableThreadLocal<>() {
        @Override
        protected ThreadScope initialValue() {
            return new ThreadScope(null, List.of(), false);
        }

        /** It runs on the parent thread. */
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

    /** Once it is identified, only a thread that JUnit runs a method with a timeout on still has one. */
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

    /** A thread does not exist yet when it inherits, so what kind it is can only be seen at its first use. */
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

    /** The fixtures that it began under, the innermost first. */
    public List<Interception> inherited() {
        return inherited;
    }

    /**
     * Whether one of Spring's executors or schedulers made it, so that it works for one context only. Any other thread
     * could belong to a pool that contexts share, such as Reactor's.
     */
    public boolean isDedicated() {
        return dedicated;
    }

    /** The fixtures of what it is working for now, the innermost first. */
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
     * The class that it is working for outside a test: in a constructor, or a {@code @BeforeAll} or {@code @AfterAll}
     * method.
     */
    public @Nullable ClassScope testClass() {
        Frame frame = innermostWork();
        return frame == null ? null : frame.testClass;
    }

    /** Whether it is running a test, or starting or stopping a context that already has its mounts. */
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

    /** The test's own fixtures are added as they begin. */
    public void enterTest(ClassScope scope, BooleanSupplier lasts) {
        leaveSetUp();
        scope.endSetUp();
        push(Work.TEST, null, scope::interceptions, lasts);
    }

    /**
     * A thread that runs a class or a test is a runner's, and has finished the set-up of any class that it ran before.
     */
    private void leaveSetUp() {
        inherited = List.of();
        ClassScope earlier = testClass();
        if (earlier != null) {
            earlier.endSetUp();
        }
    }

    /** It starts, pauses, restarts or closes a context, which need not be that of the class that it is running. */
    public void enterContext(Supplier<List<Interception>> interceptions, BooleanSupplier lasts) {
        push(Work.CONTEXT, null, interceptions, lasts);
    }

    /** Adds fixtures to those of its present work. */
    public void add(List<Interception> interceptions, BooleanSupplier lasts) {
        push(Work.ADDITION, null, () -> interceptions, lasts);
        if (parent != null) {
            parent.add(interceptions, lasts);
        }
    }

    /** A frame is never popped, because its work may end on another thread. */
    private void push(Work work, @Nullable ClassScope scope, Supplier<List<Interception>> interceptions, BooleanSupplier lasts) {
        Frame below = top;
        while (below != null && !below.lasts.getAsBoolean()) {
            below = below.below;
        }
        top = new Frame(work, scope, interceptions, lasts, below);
    }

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
