package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.internal.mount.hook.HookFamily;
import io.github.resourcestore.test.internal.mount.hook.Invocation;
import io.github.resourcestore.test.internal.mount.hook.JdkHooks;
import io.github.resourcestore.test.internal.mount.jdk.AttributeViewProxy;
import io.github.resourcestore.test.internal.mount.jdk.ChannelAdapter;
import io.github.resourcestore.test.internal.mount.jdk.ErrorTranslator;
import io.github.resourcestore.test.internal.mount.jdk.FileAdapter;
import io.github.resourcestore.test.internal.mount.jdk.PathAdapter;
import io.github.resourcestore.test.internal.mount.jdk.ProviderAdapter;
import io.github.resourcestore.test.internal.mount.jdk.StreamAdapter;
import io.github.resourcestore.test.internal.mount.operation.OpenFileTable;
import io.github.resourcestore.test.internal.mount.operation.OpenHandle;
import io.github.resourcestore.test.internal.mount.routing.ActiveMount;
import io.github.resourcestore.test.internal.mount.routing.ExemptFolders;
import io.github.resourcestore.test.internal.mount.routing.GuardRegistry;
import io.github.resourcestore.test.internal.mount.routing.MountRegistry;
import io.github.resourcestore.test.internal.mount.routing.PathRouter;
import io.github.resourcestore.test.internal.mount.routing.RoutedPath;
import io.github.resourcestore.test.internal.mount.routing.WriteGuard;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.mount.scratch.ScratchArea;
import io.github.resourcestore.test.internal.session.Fixture;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;

/** The hooks of this JVM, with the mounts and guards that they serve. Nothing of it exists before the first of those. */
final class MountRuntime implements JdkHooks.Handler {

    /** A hook that needs a class which is being loaded would fail, so all that an unrelated call needs is loaded first. */
    private static final List<Class<?>> NEEDED_BY_EVERY_CALL = List.of(
            Invocation.class,
            HookFamily.class,
            PathStrings.class,
            RoutedPath.class,
            RoutedPath.Mounted.class,
            ActiveMount.class,
            WriteGuard.class,
            ExemptFolders.class,
            DirectFiles.class,
            AttributeViewProxy.class,
            ErrorTranslator.class,
            OpenHandle.class);

    private static final Supplier<MountRuntime> INSTANCE = SingletonSupplier.of(MountRuntime::install);

    private final ScratchArea area = new ScratchArea();
    private final MountRegistry claims = new MountRegistry();
    private final GuardRegistry guards = new GuardRegistry(area);
    private final FileAdapter files;
    private final StreamAdapter streams;
    private final ChannelAdapter channels;
    private final ProviderAdapter provider;
    private final PathAdapter paths;
    private final JdkHooks hooks;
    private int users;

    private MountRuntime() throws Exception {
        PathRouter router = new PathRouter(claims, area);
        OpenFileTable open = new OpenFileTable();
        files = new FileAdapter(router, guards, open);
        streams = new StreamAdapter(router, guards, open);
        channels = new ChannelAdapter(open);
        provider = new ProviderAdapter(router, guards, open, channels);
        paths = new PathAdapter(router);
        for (Class<?> type : NEEDED_BY_EVERY_CALL) {
            Class.forName(type.getName(), true, type.getClassLoader());
        }
        hooks = JdkHooks.install(this, area.root());
    }

    static MountRuntime get() {
        return INSTANCE.get();
    }

    private static MountRuntime install() {
        try {
            MountRuntime api = new MountRuntime();
            SelfCheck.run(api.area, api::claim);
            return api;
        } catch (Exception | LinkageError ex) {
            throw new IllegalStateException(
                    "Mounts and forbidRealWrites do not work on this JVM (" + Runtime.version() + " on "
                            + System.getProperty("os.name") + "): " + ex,
                    ex);
        }
    }

    ScratchArea area() {
        return area;
    }

    Fixture.InForce claim(ActiveMount claim) {
        claims.take(claim);
        use(1);
        return () -> {
            claims.giveUp(claim);
            use(-1);
        };
    }

    Fixture.InForce raise(WriteGuard guard) {
        guards.raise(guard);
        use(1);
        return () -> {
            guards.lower(guard);
            use(-1);
        };
    }

    private synchronized void use(int change) {
        users += change;
        hooks.setActive(users > 0);
    }

    @Override
    public Object handle(Invocation call) throws IOException {
        HookFamily family = call.family();
        if (family == HookFamily.PROVIDER) {
            return provider.handle(call);
        }
        if (family == HookFamily.FILE || family == HookFamily.PATH) {
            return family == HookFamily.FILE ? files.handle(call) : paths.handle(call);
        }
        return family == HookFamily.STREAM ? streams.handle(call) : channels.handle(call);
    }
}
