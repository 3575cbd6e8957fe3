package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.FileSystemException;
import java.util.Objects;

/**
 * Wraps a file attribute view. A view does its I/O long after the hooked call that made it, so each of its calls is
 * checked against the guards, and its errors are translated, here.
 */
public record AttributeViewProxy(Object view, RoutedPath place, GuardRegistry guards) implements InvocationHandler {

    /** Runs a hooked {@code getFileAttributeView} call, and wraps the view that it returns, if any. */
    static Object wrap(Invocation call, RoutedPath place, GuardRegistry guards) throws IOException {
        Object view = PathRouter.unrouted(call::proceed);
        Class<?> type = (Class<?>) call.argument(2);
        return view == null
                ? view
                : Proxy.newProxyInstance(
                        type.getClassLoader(), new Class<?>[] {type}, new AttributeViewProxy(view, place, guards));
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        String name = method.getName();
        boolean changing = name.startsWith("set") || name.equals("write") || name.equals("delete");
        if (changing) {
            guards.check(name, place);
        }
        try {
            Object result = method.invoke(view, arguments);
            if (changing && place.isMounted()) {
                place.session().plain().touched(place.path());
            }
            return result;
        } catch (InvocationTargetException ex) {
            throw ex.getCause() instanceof FileSystemException failure
                    ? ErrorTranslator.onPaths(failure, place, null)
                    : Objects.requireNonNull(ex.getCause());
        }
    }
}
