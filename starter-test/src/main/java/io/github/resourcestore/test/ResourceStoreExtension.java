package io.github.resourcestore.test;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.internal.lifecycle.GuardProperty;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.mount.MountInstaller;
import io.github.resourcestore.test.internal.report.AfterTestCheck;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.springframework.util.ReflectionUtils;

/**
 * Gives a JUnit test a fresh in-memory store as a parameter, with no Spring context, and verifies it afterwards. The
 * constructor, the {@code @BeforeEach} methods and the test get the same store; a second parameter gets a second store.
 * Stores in the test's fields are verified too. On a Spring test, a parameter gets the context's store instead.
 */
public final class ResourceStoreExtension
        implements ParameterResolver, BeforeEachCallback, AfterTestExecutionCallback, AfterEachCallback {

    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(ResourceStoreExtension.class);

    /** Created by JUnit. */
    public ResourceStoreExtension() {}

    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext rootContext) {
        return ExtensionContextScope.TEST_METHOD;
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return isStore(parameter.getParameter().getType()) && !SpringStores.isAutowired(parameter, context);
    }

    private static boolean isStore(Class<?> type) {
        return type == CapturingResourceStore.class || type == ResourceStore.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        long ordinal = Stream.of(parameter.getDeclaringExecutable().getParameterTypes())
                .limit(parameter.getIndex())
                .filter(ResourceStoreExtension::isStore)
                .count();
        Optional<CapturingResourceStore> ofContext = SpringStores.find(parameter.getParameter(), ordinal, context);
        if (ofContext.isPresent()) {
            return ofContext.get();
        }
        if (context.getTestMethod().isEmpty()) {
            throw new ParameterResolutionException(
                    "A store belongs to one test. Ask for it in a test or @BeforeEach method, not in "
                            + parameter.getDeclaringExecutable());
        }
        List<CapturingResourceStore> stores = storesOf(context);
        while (stores.size() <= ordinal) {
            stores.add(CapturingResourceStore.inMemory());
            guardIfAsked(stores.get(stores.size() - 1).backend());
        }
        return stores.get((int) ordinal);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        // Give this thread a scope now, so that a thread which JUnit starts for a timeout can inherit it.
        ThreadScope.current();
        if (storesOf(context).isEmpty()) {
            toVerify(context).stream().findFirst().ifPresent(ResourceStoreExtension::guardIfAsked);
        }
    }

    private static void guardIfAsked(TestStoreBackend store) {
        if (GuardProperty.isSet()) {
            MountInstaller.guard(store, List.of());
        }
    }

    @Override
    public void afterTestExecution(ExtensionContext context) {
        toVerify(context).forEach(store -> store.lifecycle().beginTearDown());
    }

    @Override
    public void afterEach(ExtensionContext context) {
        List<TestStoreBackend> stores = toVerify(context);
        try {
            AfterTestCheck.verifyClean(stores, context.getExecutionException().orElse(null));
        } finally {
            String test = context.getRequiredTestClass().getName() + "."
                    + context.getRequiredTestMethod().getName();
            stores.forEach(store -> store.lifecycle().resetIfInForce(test));
        }
    }

    /**
     * Returns the stores in the test's parameters and fields, except a Spring context's, which its listener verifies.
     */
    private static List<TestStoreBackend> toVerify(ExtensionContext context) {
        List<CapturingResourceStore> stores = new ArrayList<>(storesOf(context));
        for (Object test : context.getRequiredTestInstances().getAllInstances()) {
            ReflectionUtils.doWithFields(
                    test.getClass(),
                    field -> {
                        ReflectionUtils.makeAccessible(field);
                        if (field.get(test) instanceof CapturingResourceStore store) {
                            stores.add(store);
                        }
                    },
                    field -> isStore(field.getType()) && !Modifier.isStatic(field.getModifiers()));
        }
        return stores.stream()
                .map(CapturingResourceStore::backend)
                // A mock of the class has no back end.
                .filter(backend -> backend != null && !backend.isInContext())
                .distinct()
                .toList();
    }

    private static List<CapturingResourceStore> storesOf(ExtensionContext context) {
        Stores stores = context.getStore(NAMESPACE).get(Stores.class, Stores.class);
        if (stores == null) {
            stores = new Stores(new ArrayList<>());
            context.getStore(NAMESPACE).put(Stores.class, stores);
        }
        return stores.list;
    }

    /**
     * The stores made for one test. Closing ends their mounts and guards even for a disabled test, for which JUnit
     * calls the constructor but no callback. Before version 5.13, JUnit closes only a {@code CloseableResource}.
     */
    @SuppressWarnings("deprecation")
    private record Stores(List<CapturingResourceStore> list)
            implements AutoCloseable, ExtensionContext.Store.CloseableResource {
        @Override
        public void close() {
            list.forEach(store -> store.backend().lifecycle().resetIfInForce("a test that did not run"));
        }
    }
}
