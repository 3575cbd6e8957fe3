package io.github.resourcestore.test.internal.mount.hook;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.file.Path;
import java.util.Objects;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import net.bytebuddy.agent.ByteBuddyAgent;

/** Puts the hooks into this JVM's file classes. They are never removed, since a thread may outlive any test. */
public final class JdkHooks {

    private JdkHooks() {}

    /**
     * Installs the hooks, and sends their calls to the handler.
     *
     * @param jar where to write the jar for the boot class path: an unused name in a private folder that outlives all
     *     use of the hooks
     */
    public static void install(Handler handler, Path jar) throws Exception {
        Instrumentation instrumentation = instrumentation();

        try (InputStream in = Objects.requireNonNull(JdkHooks.class.getResourceAsStream("Dispatcher.class"));
                JarOutputStream out =
                        new JarOutputStream(jar.getFileSystem().provider().newOutputStream(jar))) {
            out.putNextEntry(new JarEntry(Weaver.DISPATCHER + ".class"));
            in.transferTo(out);
        }
        instrumentation.appendToBootstrapClassLoaderSearch(new JarFile(jar.toString()));
        Class<?> dispatcher = Class.forName(Weaver.DISPATCHER.replace('/', '.'), true, null);

        HookPoints points = new HookPoints();
        Weaver weaver = new Weaver(points);
        instrumentation.addTransformer(weaver, true);
        instrumentation.retransformClasses(points.classes().toArray(new Class<?>[0]));
        if (!weaver.failures().isEmpty()) {
            throw new IllegalStateException(
                    "A class of the JDK could not be transformed",
                    weaver.failures().get(0));
        }
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodType dispatch = MethodType.methodType(Object.class, Handler.class, Object[].class, Object[].class);
        dispatcher
                .getMethod("use", MethodHandle.class)
                .invoke(
                        null,
                        lookup.findStatic(JdkHooks.class, "dispatch", dispatch).bindTo(handler));
    }

    /** Reuses Mockito's agent if there is one, because attaching a second would make newer JDKs warn. */
    private static Instrumentation instrumentation() {
        try {
            return (Instrumentation) Class.forName("org.mockito.internal.PremainAttachAccess")
                    .getMethod("getInstrumentation")
                    .invoke(null);
        } catch (ReflectiveOperationException ex) {
            return ByteBuddyAgent.install();
        }
    }

    static Object dispatch(Handler handler, Object[] hook, Object[] arguments) throws IOException {
        return handler.handle(new Invocation(hook, arguments));
    }

    /** Decides what happens to each hooked call. Its result is the call's result. */
    public interface Handler {
        Object handle(Invocation call) throws IOException;
    }
}
