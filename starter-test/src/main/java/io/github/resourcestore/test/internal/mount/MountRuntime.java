package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.backend.disk.internal.permission.NativeAttributes;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.test.internal.lifecycle.ExecutorThreadGroup;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.mount.hook.HookFamily;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.hook.JdkHooks;
import io.github.resourcestore.test.internal.mount.jdk.AttributeViewProxy;
import io.github.resourcestore.test.internal.mount.jdk.ChannelAdapter;
import io.github.resourcestore.test.internal.mount.jdk.ErrorTranslator;
import io.github.resourcestore.test.internal.mount.jdk.FileAdapter;
import io.github.resourcestore.test.internal.mount.jdk.PathAdapter;
import io.github.resourcestore.test.internal.mount.jdk.ProviderAdapter;
import io.github.resourcestore.test.internal.mount.jdk.SocketAdapter;
import io.github.resourcestore.test.internal.mount.jdk.StreamAdapter;
import io.github.resourcestore.test.internal.mount.operation.OpenFileTable;
import io.github.resourcestore.test.internal.mount.operation.OpenHandle;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.MountRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.PathUse;
import io.github.resourcestore.test.internal.mount.routing.RealChangeLog;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.routing.WriteGuard;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchRoot;
import io.github.resourcestore.test.internal.mount.scratch.StoreFolders;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;

/**
 * The JVM's one handler of hooked calls, with the registries of mounts and guards. It is created, and the hooks are
 * installed, only when the first mount or guard is needed.
 */
final class MountRuntime implements JdkHooks.Handler {

    /**
     * The classes that a hook needs before it can tell that a call does not concern it. They are loaded before the
     * hooks are installed, because hooks also run during class loading, and would fail if they needed the class being
     * loaded.
     */
    private static final List<Class<?>> NEEDED_BY_EVERY_CALL = List.of(
            Invocation.class,
            HookFamily.class,
            PathStrings.class,
            PathUse.class,
            RoutedPath.class,
            IoSupplier.class,
            DirectFiles.class,
            AttributeViewProxy.class,
            ErrorTranslator.class,
            OpenHandle.class,
            ThreadScope.class,
            ExecutorThreadGroup.class,
            WriteGuard.class,
            RealChangeLog.class);

    private static final Supplier<MountRuntime> INSTANCE = SingletonSupplier.of(MountRuntime::install);

    private final ScratchRoot area = new ScratchRoot();
    private final MountRegistry mounts = new MountRegistry();
    private final GuardRegistry guards = new GuardRegistry(mounts, area);
    private final FileAdapter files;
    private final StreamAdapter streams;
    private final ChannelAdapter channels;
    private final ProviderAdapter provider;
    private final PathAdapter paths;
    private final SocketAdapter sockets;

    private MountRuntime() throws Exception {
        PathRouter router = new PathRouter(mounts, area);
        OpenFileTable open = new OpenFileTable();
        files = new FileAdapter(router, guards, open);
        streams = new StreamAdapter(router, guards, open);
        channels = new ChannelAdapter(open);
        provider = new ProviderAdapter(router, guards, open, channels);
        paths = new PathAdapter(router);
        sockets = new SocketAdapter(router, guards);
        for (Class<?> type : NEEDED_BY_EVERY_CALL) {
            for (Class<?> member : type.getNestMembers()) {
                Class.forName(member.getName(), true, member.getClassLoader());
            }
        }
    }

    /**
     * Returns the runtime. The first call installs the hooks.
     *
     * @throws IllegalStateException if the hooks do not work on this JVM
     */
    static MountRuntime get() {
        return INSTANCE.get();
    }

    private static MountRuntime install() {
        try {
            MountRuntime runtime = new MountRuntime();
            // JNA would unpack its native library under a mount or a guard, and its calls would bypass the hooks.
            NativeAttributes.turnOff();
            JdkHooks.install(runtime, runtime.area.jar());
            SelfCheck.run(runtime);
            return runtime;
        } catch (Exception | LinkageError ex) {
            throw new IllegalStateException(
                    "Mounts and forbidRealWrites do not work on this JVM (" + Runtime.version() + " on "
                            + System.getProperty("os.name") + "): " + ex,
                    ex);
        }
    }

    ScratchRoot area() {
        return area;
    }

    MountRegistry mounts() {
        return mounts;
    }

    GuardRegistry guards() {
        return guards;
    }

    /** Makes a store keep its files in a scratch folder. They are written there when they are next used. */
    void moveToDisk(TestStoreBackend store) {
        store.lifecycle().moveToDisk(clock -> new StoreFolders(area, clock));
    }

    /**
     * Hands a call to the adapter for its family. No enum switch: javac generates a helper class for one, and loading
     * that inside a hook could re-enter the hook.
     */
    @Override
    public Object handle(Invocation call) throws IOException {
        HookFamily family = call.family();
        if (family == HookFamily.PROVIDER) {
            return provider.handle(call);
        }
        if (family == HookFamily.STREAM || family == HookFamily.CHANNEL) {
            return family == HookFamily.STREAM ? streams.handle(call) : channels.handle(call);
        }
        if (family == HookFamily.FILE || family == HookFamily.PATH) {
            return family == HookFamily.FILE ? files.handle(call) : paths.handle(call);
        }
        return family == HookFamily.SOCKET ? sockets.handle(call) : OpenFileTable.openWhole(call::proceed);
    }
}
