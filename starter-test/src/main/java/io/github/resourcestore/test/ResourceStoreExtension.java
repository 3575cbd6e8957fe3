package io.github.resourcestore.test;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.internal.session.AfterTest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives a JUnit test a fresh in-memory store as a parameter, with no Spring context, and verifies it afterwards. The
 * constructor, the {@code @BeforeEach} methods and the test get the same store; a second parameter gets a second store.
 */
public final class ResourceStoreExtension implements ParameterResolver, AfterEachCallback {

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
        return isStore(parameter.getParameter().getType());
    }

    private static boolean isStore(Class<?> type) {
        return type == CapturingResourceStore.class || type == ResourceStore.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        if (context.getTestMethod().isEmpty()) {
            throw new ParameterResolutionException(
                    "A store belongs to one test. Ask for it in a test or @BeforeEach method, not in "
                            + parameter.getDeclaringExecutable());
        }
        long ordinal = Stream.of(parameter.getDeclaringExecutable().getParameterTypes())
                .limit(parameter.getIndex())
                .filter(ResourceStoreExtension::isStore)
                .count();
        List<CapturingResourceStore> stores = storesOf(context);
        while (stores.size() <= ordinal) {
            stores.add(CapturingResourceStore.inMemory());
        }
        return stores.get((int) ordinal);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        AfterTest.verifyClean(
                storesOf(context).stream().map(CapturingResourceStore::state).toList(),
                context.getExecutionException().orElse(null));
    }

    private static List<CapturingResourceStore> storesOf(ExtensionContext context) {
        Stores stores = context.getStore(NAMESPACE).get(Stores.class, Stores.class);
        if (stores == null) {
            stores = new Stores(new ArrayList<>());
            context.getStore(NAMESPACE).put(Stores.class, stores);
        }
        return stores.list;
    }

    private record Stores(List<CapturingResourceStore> list) {}
}
