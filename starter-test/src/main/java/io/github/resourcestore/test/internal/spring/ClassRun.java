package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.test.internal.lifecycle.ClassScope;
import io.github.resourcestore.test.internal.lifecycle.GuardProperty;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.mount.MountInstaller;
import io.github.resourcestore.test.internal.mount.MountedSetUp;
import io.github.resourcestore.test.internal.mount.ProvisionalMounts;
import io.github.resourcestore.test.internal.session.Interception;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.TestContextManager;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** One run of a Spring test class, with the mounts and the guard that it has from its beginning to its end. */
final class ClassRun {

    /** The running classes. A nested class has listeners of its own, so it looks up its enclosing class's run here. */
    private static final Map<Class<?>, ClassRun> RUNNING = new ConcurrentHashMap<>();

    /** The run that {@link #beginEarly} has begun on this thread, until the listener takes it over. */
    private static final ThreadLocal<@Nullable ClassRun> EARLY = new ThreadLocal<>();

    /** A token for each class that JUnit has not finished cleaning up. See {@link #coverCleanUp}. */
    private static final Map<Class<?>, Object> CLEAN_UPS = new ConcurrentHashMap<>();

    private final Class<?> type;
    private final ClassScope scope;
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile @Nullable ProvisionalMounts provisional;
    private volatile @Nullable Interception guard;

    private ClassRun(Class<?> type) {
        this.type = type;
        this.scope = new ClassScope(type.getName(), scopeAround(type), resetsPerClass(type));
    }

    /** Begins a class's run before Spring calls the listener, if the class has mounts or a guard to put in force. */
    static Optional<ClassRun> beginEarly(Class<?> type) {
        StoreContextCustomizer swap = StoreContextCustomizerFactory.customizerFor(type);
        if (swap == null || (swap.setUp().mounts().isEmpty() && !GuardProperty.isSet())) {
            return Optional.empty();
        }
        ClassRun run = begin(new TestContextManager(type).getTestContext());
        EARLY.set(run);
        return Optional.of(run);
    }

    /**
     * Makes the class's thread keep its mounts and guards after the class has ended, until the returned action runs.
     * That covers JUnit's own clean-up, such as {@code @AutoClose} fields.
     */
    static Runnable coverCleanUp(Class<?> type) {
        Object cleanUp = new Object();
        CLEAN_UPS.put(type, cleanUp);
        return () -> CLEAN_UPS.remove(type, cleanUp);
    }

    /** Begins a class's run, or takes over the one that was begun early, and tells its context's stores if loaded. */
    static ClassRun begin(TestContext test) {
        ClassRun run = EARLY.get();
        EARLY.remove();
        if (run == null || run.type != test.getTestClass() || run.ended.get()) {
            run = new ClassRun(test.getTestClass());
            run.putInForce(test);
        }
        for (TestStoreBackend store : ContextLifecycle.storesOf(test)) {
            store.lifecycle().beginClass(run.scope);
        }
        return run;
    }

    private void putInForce(TestContext test) {
        RUNNING.put(type, this);
        scope.begin();
        StoreContextCustomizer swap = StoreContextCustomizerFactory.customizerFor(type);
        if (swap != null && !swap.setUp().mounts().isEmpty()) {
            provisional = test.hasApplicationContext() ? null : mountProvisionally(swap.setUp());
            scope.prepareEachMountedStore(new MountedSetUp(provisional)::prepare);
        } else if (hasBeforeAll(type)) {
            // A @BeforeAll method may reach the store through other threads alone, as by a request to a server. So make
            // the set-up session without waiting for a call on this thread.
            scope.prepareEachStore(session -> {});
        }
        if (GuardProperty.isSet()
                && (swap != null || !ContextLifecycle.storesOf(test).isEmpty() || MissingSwap.importsSwap(type))) {
            Interception ofClass = MountInstaller.newGuard(List.of());
            guard = ofClass;
            scope.newInterceptions().keep(List.of(ofClass), false);
        }
    }

    /** Mounts the annotation's folders for the time before the context has started and its stores exist. */
    private ProvisionalMounts mountProvisionally(StoreSetUp setUp) {
        return new ProvisionalMounts(
                type.getName(),
                scope,
                new EarlyEnvironment(type).mountsOf(setUp),
                store -> setUp.seeds().stream()
                        .filter(seed -> StoreSetUp.storeOfSeed(seed).equals(store))
                        .map(StoreSetUp::locationOfSeed)
                        .toList());
    }

    private static @Nullable ClassScope scopeAround(Class<?> type) {
        if (!ClassUtils.isInnerClass(type)) {
            return null;
        }
        // A nested class can be inherited, and then runs inside a subclass of the class that declares it.
        return RUNNING.entrySet().stream()
                .filter(running -> type.getEnclosingClass().isAssignableFrom(running.getKey()))
                .min(Comparator.comparing(running -> running.getKey() != type.getEnclosingClass()))
                .map(running -> running.getValue().scope)
                .orElse(null);
    }

    private static boolean resetsPerClass(Class<?> type) {
        AutoConfigureTestResourceStore swap =
                TestContextAnnotationUtils.findMergedAnnotation(type, AutoConfigureTestResourceStore.class);
        ResourceStoreTest slice = TestContextAnnotationUtils.findMergedAnnotation(type, ResourceStoreTest.class);
        return (swap != null && swap.resetPerClass()) || (slice != null && slice.resetPerClass());
    }

    private static boolean hasBeforeAll(Class<?> type) {
        return Stream.of(ReflectionUtils.getAllDeclaredMethods(type))
                .anyMatch(method -> MergedAnnotations.from(method).isPresent("org.junit.jupiter.api.BeforeAll"));
    }

    ClassScope scope() {
        return scope;
    }

    /** Ends the run. Later calls do nothing. */
    void end() {
        if (ended.getAndSet(true)) {
            return;
        }
        RUNNING.remove(type, this);
        Object cleanUp = CLEAN_UPS.get(type);
        if (cleanUp != null) {
            ThreadScope.current().add(scope.interceptions(), () -> CLEAN_UPS.get(type) == cleanUp);
        }
        try {
            scope.end();
        } finally {
            Optional.ofNullable(provisional).ifPresent(ProvisionalMounts::end);
            Optional.ofNullable(guard).ifPresent(ofClass -> ofClass.retire(type.getName()));
        }
    }
}
