package io.github.resourcestore.test.internal.mount.hook;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;
import org.jspecify.annotations.Nullable;

/** One call of the JDK that a hook has caught. Its arguments start with the receiver, and may be changed. */
public final class Invocation {

    /** The family, the method's name, a lookup, the original, whether the hook stands at its start, and a getter. */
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

    /** The JDK's class in which the hook stands. */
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

    /** What a handler returns for a call that is none of its business. */
    public Object pass() throws IOException {
        return (Boolean) hook[4] ? Void.class : proceed();
    }

    /** Runs the JDK's own code. A hook at the start of a method then sees the call again. */
    public Object proceed() throws IOException {
        try {
            return (Object) ((MethodHandle) hook[3]).invokeExact(arguments);
        } catch (IOException | RuntimeException | Error ex) {
            throw ex;
        } catch (Throwable ex) {
            throw new UndeclaredThrowableException(ex);
        }
    }

    /** Reads the one private field that is needed of the hook's class. A getter could be overridden, or spied on. */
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
