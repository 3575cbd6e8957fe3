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

/** An attribute view does its I/O long after it is made, so its calls are watched one by one. */
public record AttributeViewProxy(Object view, RoutedPath place, GuardRegistry guards) implements InvocationHandler {

    /** Runs a call that makes a view. */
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
