package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.autoconfigure.internal.StoreInjection;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.test.internal.lifecycle.ClassScope;
import io.github.resourcestore.test.internal.lifecycle.GuardProperty;
import io.github.resourcestore.test.internal.lifecycle.StoreState;
import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.mount.MountInstaller;
import io.github.resourcestore.test.internal.mount.ProvisionalMounts;
import io.github.resourcestore.test.internal.report.AfterTestCheck;
import io.github.resourcestore.test.internal.session.Fixture;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.support.AbstractTestExecutionListener;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Gives each test of a Spring context its turn at the stores, starting fresh and ending verified. */
final class StoreTestExecutionListener extends AbstractTestExecutionListener {

    private static final String HELD = StoreTestExecutionListener.class.getName();

    /** A nested class has listeners of its own, and finds the class around it here. */
    private static final Map<Class<?>, ClassScope> RUNNING = new ConcurrentHashMap<>();

    private volatile ClassScope scope = new ClassScope("", null, false);
    private volatile @Nullable ProvisionalMounts provisional;
    private volatile @Nullable Fixture guard;

    /** After injection, and around transactions, so that what a commit hook writes still belongs to the test. */
    @Override
    public int getOrder() {
        return 3500;
    }

    @Override
    public void beforeTestClass(TestContext test) {
        Class<?> type = test.getTestClass();
        scope = new ClassScope(type.getName(), scopeAround(type), resetsPerClass(type));
        RUNNING.put(type, scope);
        scope.begin();
        if (hasBeforeAll(type)) {
            // It may set the store up through other threads alone, as by a request to a server.
            scope.prepareEachStore(session -> {});
        }
        StoreContextCustomizer swap = StoreContextCustomizerFactory.customizerFor(type);
        if (swap != null && !swap.setUp().mounts().isEmpty() && !test.hasApplicationContext()) {
            mountProvisionally(type, swap.setUp());
        }
        List<StoreState> stores = storesOf(test);
        if (GuardProperty.isSet() && (swap != null || !stores.isEmpty() || MissingSwap.importsSwap(type))) {
            Fixture ofClass = MountInstaller.newGuard(List.of());
            guard = ofClass;
            scope.newFixtures().keep(List.of(ofClass), false);
        }
        stores.forEach(store -> store.lifecycle().beginClass(scope));
    }

    private void mountProvisionally(Class<?> type, StoreSetUp setUp) {
        ProvisionalMounts mounts = new ProvisionalMounts(
                type.getName(),
                scope,
                new EarlyEnvironment(type).mountsOf(setUp),
                store -> setUp.seeds().stream()
                        .filter(seed -> StoreSetUp.storeOfSeed(seed).equals(store))
                        .map(StoreSetUp::locationOfSeed)
                        .toList());
        provisional = mounts;
        scope.prepareEachStore(mounts::handOver);
    }

    private static @Nullable ClassScope scopeAround(Class<?> type) {
        if (!ClassUtils.isInnerClass(type)) {
            return null;
        }
        // A nested class can be inherited, and then runs inside a subclass of the class that declares it.
        return RUNNING.entrySet().stream()
                .filter(running -> type.getEnclosingClass().isAssignableFrom(running.getKey()))
                .min(Comparator.comparing(running -> running.getKey() != type.getEnclosingClass()))
                .map(Map.Entry::getValue)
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

    @Override
    public void afterTestClass(TestContext test) {
        RUNNING.remove(test.getTestClass(), scope);
        try {
            scope.end();
        } finally {
            Optional.ofNullable(provisional).ifPresent(ProvisionalMounts::end);
            Optional.ofNullable(guard)
                    .ifPresent(ofClass -> ofClass.retire(test.getTestClass().getName()));
        }
    }

    @Override
    public void beforeTestMethod(TestContext test) throws InterruptedException {
        Held held = new Held(new ArrayList<>(), new AtomicBoolean(true));
        ThreadScope.current().enterTest(scope, held.running::get);
        test.setAttribute(HELD, held);
        List<StoreState> stores = storesOf(test);
        if (stores.size() > 1) {
            refuseMisleadingNames(test);
        }
        for (StoreState store : stores) {
            store.lifecycle().awaitTurn();
            held.stores.add(store);
            store.standBeside(stores);
            store.lifecycle()
                    .beginTest(
                            scope,
                            test.getTestClass().getName() + "."
                                    + test.getTestMethod().getName());
        }
        if (GuardProperty.isSet() && !stores.isEmpty()) {
            MountInstaller.guard(stores.get(0), List.of());
        }
    }

    /** A test that holds the wrong store passes each of its negative assertions. */
    private static void refuseMisleadingNames(TestContext test) {
        if (test.getApplicationContext() instanceof ConfigurableApplicationContext context) {
            Stream.<Class<?>>iterate(
                            test.getTestClass(),
                            Objects::nonNull,
                            type -> ClassUtils.isInnerClass(type) ? type.getEnclosingClass() : null)
                    .flatMap(type -> StoreInjection.annotatedIn(type).stream())
                    .filter(point -> point.member().equals(test.getTestMethod()) || !isATest(point.member()))
                    .flatMap(point -> point.mistake(context.getBeanFactory()).stream())
                    .findFirst()
                    .ifPresent(mistake -> {
                        throw new AssertionError(mistake);
                    });
        }
    }

    private static boolean isATest(Member member) {
        return MergedAnnotations.from((AnnotatedElement) member)
                .isPresent("org.junit.platform.commons.annotation.Testable");
    }

    @Override
    public void afterTestExecution(TestContext test) {
        if (test.getAttribute(HELD) instanceof Held held) {
            held.stores.forEach(store -> store.lifecycle().beginTearDown());
        }
    }

    @Override
    public void afterTestMethod(TestContext test) {
        if (test.removeAttribute(HELD) instanceof Held held) {
            try {
                AfterTestCheck.verifyClean(held.stores, test.getTestException());
            } finally {
                held.running.set(false);
                release(held.stores, 0);
            }
        }
    }

    private static void release(List<StoreState> stores, int index) {
        if (index < stores.size()) {
            try {
                stores.get(index).lifecycle().endTest();
            } finally {
                release(stores, index + 1);
            }
        }
    }

    /** Parents come first, so that tests in sibling contexts take their turns in the same order. */
    private static List<StoreState> storesOf(TestContext test) {
        List<StoreState> stores = new ArrayList<>();
        for (ApplicationContext context = test.hasApplicationContext() ? test.getApplicationContext() : null;
                context != null;
                context = context.getParent()) {
            stores.addAll(0, ContextLifecycle.storesIn(context));
        }
        return stores.stream().distinct().toList();
    }

    private record Held(List<StoreState> stores, AtomicBoolean running) {}
}
