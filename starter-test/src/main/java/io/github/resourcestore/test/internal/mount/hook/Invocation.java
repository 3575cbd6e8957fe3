package io.github.resourcestore.test.internal.mount.hook;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;
import org.jspecify.annotations.Nullable;

/**
 * One call in the JDK that a hook has caught. Argument 0 is the receiver, unless the method is static. A handler may
 * replace arguments before it proceeds.
 */
public final class Invocation {

    /**
     * The hook's description, which {@link Dispatcher} builds and all calls of the hook share. By index: 0, the family
     * (its name until the first use); 1, the method's name; 2, a lookup in the hooked class; 3, the original method; 4,
     * whether it is an entry hook; 5, the getter that {@link #field} caches.
     */
    private final Object[] hook;

    private final Object[] arguments;

    Invocation(Object[] hook, Object[] arguments) {
        this.hook = hook;
        this.arguments = arguments;
    }

    public HookFamily family() {
        if (hook[0] instanceof String name) {
            hook[0] = HookFamily.valueOf(name);
        }
        return hook[0] instanceof HookFamily family ? family : family();
    }

    public String method() {
        return (String) hook[1];
    }

    /** Returns the JDK class that contains the hook. */
    public Class<?> site() {
        return ((MethodHandles.Lookup) hook[2]).lookupClass();
    }

    public int count() {
        return arguments.length;
    }

    public Object argument(int index) {
        return arguments[index];
    }

    public void replace(int index, Object value) {
        arguments[index] = value;
    }

    /**
     * Leaves the call to the JDK. The handler must return the result: for an entry hook it is only a marker that lets
     * the method's body run, and for a call-site hook it is the original's result.
     */
    public Object pass() throws IOException {
        return (Boolean) hook[4] ? Void.class : proceed();
    }

    /**
     * Calls the JDK's method with the current arguments. An entry hook catches this call too, so its handler must
     * recognise the second visit and {@link #pass} it.
     */
    public Object proceed() throws IOException {
        try {
            return (Object) ((MethodHandle) hook[3]).invokeExact(arguments);
        } catch (IOException | RuntimeException | Error ex) {
            throw ex;
        } catch (Throwable ex) {
            throw new UndeclaredThrowableException(ex);
        }
    }

    /**
     * Reads a private field of the hooked class directly, because a getter method could be overridden or spied on. The
     * access is cached, so each hook must always ask for the same field.
     */
    public @Nullable Object field(Object owner, String name, Class<?> type) {
        try {
            MethodHandle getter = (MethodHandle) hook[5];
            if (getter == null) {
                getter = ((MethodHandles.Lookup) hook[2])
                        .findGetter(site(), name, type)
                        .asType(MethodType.genericMethodType(1));
                hook[5] = getter;
            }
            return (Object) getter.invokeExact(owner);
        } catch (Throwable ex) {
            throw new IllegalStateException("This JDK's " + site().getName() + " has no field " + name, ex);
        }
    }
}
