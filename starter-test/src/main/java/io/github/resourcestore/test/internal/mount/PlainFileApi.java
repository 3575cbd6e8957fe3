package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.internal.mount.hook.Call;
import io.github.resourcestore.test.internal.mount.hook.Family;
import io.github.resourcestore.test.internal.mount.hook.Hooks;
import io.github.resourcestore.test.internal.session.Fixture;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;

/** The hooks of this JVM, with the mounts and guards that they serve. Nothing of it exists before the first of those. */
final class PlainFileApi implements Hooks.Handler {

    /** A hook that needs a class which is being loaded would fail, so all that an unrelated call needs is loaded first. */
    private static final List<Class<?>> NEEDED_BY_EVERY_CALL = List.of(
            Call.class,
            Family.class,
            Spelt.class,
            Place.class,
            Place.Mounted.class,
            Claim.class,
            Guard.class,
            RealFolders.class,
            Disk.class,
            AttributeViews.class,
            JdkErrors.class,
            OpenHandle.class);

    private static final Supplier<PlainFileApi> INSTANCE = SingletonSupplier.of(PlainFileApi::install);

    private final ScratchArea area = new ScratchArea();
    private final Claims claims = new Claims();
    private final Guards guards = new Guards(area);
    private final FileCalls files;
    private final StreamCalls streams;
    private final ChannelCalls channels;
    private final ProviderCalls provider;
    private final PathCalls paths;
    private final Hooks hooks;
    private int users;

    private PlainFileApi() throws Exception {
        Router router = new Router(claims, area);
        OpenFiles open = new OpenFiles();
        files = new FileCalls(router, guards, open);
        streams = new StreamCalls(router, guards, open);
        channels = new ChannelCalls(open);
        provider = new ProviderCalls(router, guards, open, channels);
        paths = new PathCalls(router);
        for (Class<?> type : NEEDED_BY_EVERY_CALL) {
            Class.forName(type.getName(), true, type.getClassLoader());
        }
        hooks = Hooks.install(this, area.root());
    }

    static PlainFileApi get() {
        return INSTANCE.get();
    }

    private static PlainFileApi install() {
        try {
            PlainFileApi api = new PlainFileApi();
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

    Fixture.InForce claim(Claim claim) {
        claims.take(claim);
        use(1);
        return () -> {
            claims.giveUp(claim);
            use(-1);
        };
    }

    Fixture.InForce raise(Guard guard) {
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
    public Object handle(Call call) throws IOException {
        Family family = call.family();
        if (family == Family.PROVIDER) {
            return provider.handle(call);
        }
        if (family == Family.FILE || family == Family.PATH) {
            return family == Family.FILE ? files.handle(call) : paths.handle(call);
        }
        return family == Family.STREAM ? streams.handle(call) : channels.handle(call);
    }
}
