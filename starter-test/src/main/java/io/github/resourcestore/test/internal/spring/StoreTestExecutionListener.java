package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.autoconfigure.internal.store.StoreInjection;
import io.github.resourcestore.test.internal.lifecycle.ClassScope;
import io.github.resourcestore.test.internal.lifecycle.GuardProperty;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.mount.MountInstaller;
import io.github.resourcestore.test.internal.report.AfterTestCheck;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;
import org.springframework.util.ClassUtils;

/**
 * Runs the stores' life cycle around each class and test of a Spring context: a test waits for its turn, gets a fresh
 * session, and is checked at its end. The {@code lifecycle} package's documentation tells the steps.
 */
final class StoreTestExecutionListener extends AbstractTestExecutionListener {

    private static final String HELD = StoreTestExecutionListener.class.getName();

    private final ClassScope withoutAClass = new ClassScope("", null, false);
    private volatile @Nullable ClassRun run;

    /** Orders this after injection and around transactions, so that what a commit hook writes belongs to the test. */
    @Override
    public int getOrder() {
        return 3500;
    }

    @Override
    public void beforeTestClass(TestContext test) {
        run = ClassRun.begin(test);
    }

    @Override
    public void afterTestClass(TestContext test) {
        Optional.ofNullable(run).ifPresent(ClassRun::end);
    }

    @Override
    public void beforeTestMethod(TestContext test) throws InterruptedException {
        ClassScope scope = Optional.ofNullable(run).map(ClassRun::scope).orElse(withoutAClass);
        Held held = new Held(new ArrayList<>(), new AtomicBoolean(true));
        ThreadScope.current().enterTest(scope, held.running::get);
        test.setAttribute(HELD, held);
        List<TestStoreBackend> stores = ContextLifecycle.storesOf(test);
        if (stores.size() > 1) {
            refuseMisleadingNames(test);
        }
        for (TestStoreBackend store : stores) {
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

    /**
     * Fails if a field or parameter is named after one store but gets another. A test that holds the wrong store would
     * pass all of its negative assertions.
     */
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

    /** Ends the test in each store from the index on, even if one of them throws. */
    private static void release(List<TestStoreBackend> stores, int index) {
        if (index < stores.size()) {
            try {
                stores.get(index).lifecycle().endTest();
            } finally {
                release(stores, index + 1);
            }
        }
    }

    /** The stores whose turn a test has, and whether that test is still running. */
    private record Held(List<TestStoreBackend> stores, AtomicBoolean running) {}
}
