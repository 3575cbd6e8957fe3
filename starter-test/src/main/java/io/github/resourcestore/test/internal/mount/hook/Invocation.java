package io.github.resourcestore.test.internal.mount.hook;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One call of the JDK that a hook has caught. Its arguments start with the receiver, and may be changed. */
public final class Invocation {

    private static final Map<Class<?>, MethodHandle> GETTERS = new ConcurrentHashMap<>();

    private final Object[] hook;
    private final Object[] arguments;

    Invocation(Object[] hook, Object[] arguments) {
        this.hook = hook;
        this.arguments = arguments;
    }

    public HookFamily family() {
        return HookFamily.valueOf((String) hook[0]);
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
            MethodHandle getter = GETTERS.get(site());
            if (getter == null) {
                getter = ((MethodHandles.Lookup) hook[2])
                        .findGetter(site(), name, type)
                        .asType(MethodType.genericMethodType(1));
                GETTERS.put(site(), getter);
            }
            return (Object) getter.invokeExact(owner);
        } catch (Throwable ex) {
            throw new IllegalStateException("This JDK's " + site().getName() + " has no field " + name, ex);
        }
    }
}
