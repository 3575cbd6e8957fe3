package io.github.resourcestore.test.internal.mount.hook;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The class that the hooks in the JDK call. A copy of it goes on the boot class path, where the JDK's classes can see
 * it. So it may use nothing but the JDK, and other classes may refer to it only by reflection.
 */
public final class Dispatcher {

    private static final MethodHandle IS_ACTIVE = find("isActive", MethodType.methodType(boolean.class));
    private static final MethodHandle DISPATCH =
            find("dispatch", MethodType.methodType(Object.class, Object[].class, Object[].class));

    private static volatile @Nullable MethodHandle handler;

    private Dispatcher() {}

    private static MethodHandle find(String name, MethodType type) {
        try {
            return MethodHandles.lookup().findStatic(Dispatcher.class, name, type);
        } catch (ReflectiveOperationException ex) {
            throw new LinkageError(name, ex);
        }
    }

    /** Sets the handler, which takes a hook's description and the call's arguments. Until then, the hooks are idle. */
    public static void use(MethodHandle next) {
        handler = next;
    }

    /**
     * Links one hook: this is the bootstrap method of its {@code invokedynamic} instruction.
     *
     * @param family the name of the hook's {@code HookFamily}
     * @param original the JDK's method that the hook intercepts
     * @param entry 1 for an entry hook, after which the original's body runs if the hook returns {@code Void.class}; 0
     *     for a call-site hook, which replaces a call to the original
     */
    public static CallSite link(
            MethodHandles.Lookup caller,
            String method,
            MethodType type,
            String family,
            MethodHandle original,
            int entry) {
        MethodHandle fixed = original.asFixedArity();
        MethodHandle idle = entry == 0
                ? fixed.asType(type)
                : MethodHandles.dropArguments(
                        MethodHandles.constant(Object.class, Void.class), 0, type.parameterList());
        MethodHandle spread = fixed.asType(type.generic()).asSpreader(Object[].class, type.parameterCount());
        Object[] hook = {family, method, caller, spread, entry == 1, null};
        MethodHandle active = DISPATCH.bindTo(hook)
                .asCollector(Object[].class, type.parameterCount())
                .asType(type);
        return new ConstantCallSite(MethodHandles.guardWithTest(IS_ACTIVE, active, idle));
    }

    static boolean isActive() {
        return handler != null;
    }

    static Object dispatch(Object[] hook, Object[] arguments) throws Throwable {
        return (Object) Objects.requireNonNull(handler).invokeExact(hook, arguments);
    }
}
