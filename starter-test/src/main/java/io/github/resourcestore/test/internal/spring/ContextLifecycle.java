package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.internal.lifecycle.ActiveInterceptions;
import io.github.resourcestore.test.internal.lifecycle.GuardProperty;
import io.github.resourcestore.test.internal.lifecycle.StoreAccessor;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.lifecycle.ThreadScope;
import io.github.resourcestore.test.internal.mount.MountDeclaration;
import io.github.resourcestore.test.internal.mount.MountInstaller;
import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.session.StartUpWork;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.PriorityOrdered;
import org.springframework.test.context.TestContext;
import org.springframework.util.Assert;

/**
 * Follows one context from start-up to close, and tells its stores. While a thread starts, pauses, restarts or closes
 * the context, it has this context's mounts, even if it is running a class that has another context.
 */
final class ContextLifecycle implements ApplicationListener<ApplicationEvent>, PriorityOrdered, DisposableBean {

    static final StoreAccessor ACCESSOR = StoreAccessor.of(CapturingResourceStore.class);

    private static final String BEAN_NAME = ContextLifecycle.class.getName();

    private final ConfigurableListableBeanFactory beans;

    /**
     * The context's stores. A store with mounts is here before its bean exists, and even if a mock replaces the bean.
     */
    private final Set<TestStoreBackend> stores = new CopyOnWriteArraySet<>();

    private final ActiveInterceptions inForce = new ActiveInterceptions();

    /**
     * The context's guard, if {@link GuardProperty} is set. It has no test to fail, so it only refuses and warns. While
     * a class runs, the guard of that class comes first.
     */
    private final List<Interception> guard;

    /** A token for the start, pause, restart or close that is under way; null if there is none. */
    private final AtomicReference<Object> work = new AtomicReference<>();

    private volatile @Nullable Runnable releaseFolders;
    private volatile boolean started;

    private ContextLifecycle(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.guard = GuardProperty.isSet() ? List.of(MountInstaller.newGuard(List.of())) : List.of();
        guard.forEach(interception -> interception.retire("a test's application context"));
    }

    /** Adds a life cycle to a context. It is registered before the beans, so it is disposed of after them all. */
    static ContextLifecycle register(ConfigurableListableBeanFactory beans) {
        ContextLifecycle lifecycle = new ContextLifecycle(beans);
        beans.registerSingleton(BEAN_NAME, lifecycle);
        ((DefaultSingletonBeanRegistry) beans).registerDisposableBean(BEAN_NAME, lifecycle);
        beans.registerSingleton(PauseDetector.class.getName(), new PauseDetector(lifecycle));
        beans.addBeanPostProcessor(new LifecyclePostProcessor(beans, lifecycle));
        return lifecycle;
    }

    private static Optional<ContextLifecycle> of(ApplicationContext context) {
        return context.containsLocalBean(BEAN_NAME)
                ? Optional.of(context.getBean(BEAN_NAME, ContextLifecycle.class))
                : Optional.empty();
    }

    /** Returns the capturing stores of one context, without those of its parent. */
    static List<TestStoreBackend> storesIn(ApplicationContext context) {
        Stream<TestStoreBackend> ofBeans = Stream.of(context.getBeanNamesForType(ResourceStore.class, false, false))
                .filter(name -> context.isTypeMatch(name, CapturingResourceStore.class))
                .flatMap(name -> Stream.ofNullable(ACCESSOR.backendOf(context.getBean(name, ResourceStore.class))));
        return Stream.concat(ofBeans, of(context).stream().flatMap(lifecycle -> lifecycle.stores.stream()))
                .distinct()
                .toList();
    }

    /**
     * Returns the stores of a test's context and its ancestors, or none if the context is not loaded. Parents come
     * first, so that tests in sibling contexts wait for their turns in the same order and cannot deadlock.
     */
    static List<TestStoreBackend> storesOf(TestContext test) {
        List<TestStoreBackend> stores = new ArrayList<>();
        for (ApplicationContext context = test.hasApplicationContext() ? test.getApplicationContext() : null;
                context != null;
                context = context.getParent()) {
            stores.addAll(0, storesIn(context));
        }
        return stores.stream().distinct().toList();
    }

    /**
     * Returns the listener that notes the baseline and ends start-up. Call this once all beans exist, and add the
     * listener after the application's own.
     */
    static ApplicationListener<ApplicationEvent> lastListener(ApplicationContext context) {
        List<TestStoreBackend> found = storesIn(context);
        Optional<ContextLifecycle> lifecycle = of(context);
        lifecycle.ifPresent(present -> present.stores.addAll(found));
        return event -> lifecycle.ifPresent(present -> present.afterListeners(event, context));
    }

    /** Mounts the stores before any bean starts, since a bean that opens files itself does not depend on a store. */
    void beginStartUp(Map<TestStoreBackend, List<MountDeclaration>> mounts) {
        stores.addAll(mounts.keySet());
        beginWork(() -> true);
        if (!mounts.isEmpty()) {
            releaseFolders = MountInstaller.keepFoldersForAContext();
        }
        mounts.forEach(
                (store, declarations) -> declarations.forEach(declared -> MountInstaller.mount(store, declared)));
    }

    List<Interception> interceptions() {
        List<Interception> all = new ArrayList<>();
        for (TestStoreBackend store : stores) {
            all.addAll(store.lifecycle().contextInterceptions());
        }
        all.addAll(guard);
        return all;
    }

    /**
     * Marks this thread as starting, pausing, restarting or closing the context.
     *
     * @param isGoingOn polled on this thread, to notice work that has failed without an event
     * @return a condition that holds until the work has ended
     */
    private BooleanSupplier beginWork(BooleanSupplier isGoingOn) {
        Object begun = new Object();
        work.set(begun);
        BooleanSupplier lasts = () -> {
            if (work.get() == begun && !isGoingOn.getAsBoolean()) {
                endWork();
            }
            return work.get() == begun;
        };
        ThreadScope.current().enterContext(this::interceptions, lasts);
        if (started) {
            stores.forEach(store -> store.lifecycle().beginLifecycleChange());
            inForce.keep(interceptions(), false);
        }
        return lasts;
    }

    /** Treats a pause or restart as start-up work, so that the next test finds the files that the beans have left. */
    void beginPauseOrRestart() {
        if (work.get() == null) {
            StartUpWork.note(beginWork(PauseDetector::isPausingOrRestarting));
        }
    }

    private void endWork() {
        work.set(null);
        inForce.end();
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    /**
     * Notices that the context begins to close. A web server's context publishes that it refuses traffic before it
     * publishes {@code ContextClosedEvent}, so that event counts too if it comes from {@code doClose}.
     */
    @Override
    public void onApplicationEvent(ApplicationEvent event) {
        boolean closing = event instanceof ContextClosedEvent
                || (event instanceof AvailabilityChangeEvent<?>
                        && StackWalker.getInstance()
                                .walk(frames -> frames.anyMatch(
                                        frame -> frame.getMethodName().equals("doClose"))));
        if (closing && isOwn(event)) {
            beginWork(() -> true);
        }
    }

    private boolean isOwn(ApplicationEvent event) {
        return event.getSource() instanceof ConfigurableApplicationContext context
                && context.isActive()
                && context.getBeanFactory() == beans;
    }

    /** Handles an event after the application's listeners have, so that what they write is part of start-up. */
    private void afterListeners(ApplicationEvent event, ApplicationContext context) {
        if (event instanceof ContextRefreshedEvent || event instanceof AvailabilityChangeEvent<?>) {
            stores.forEach(store -> store.lifecycle().noteStartUp());
        }
        if (!started && isOwn(event) && endsStartUp(event, context)) {
            started = true;
            endWork();
            stores.forEach(store -> store.lifecycle().endStartUp());
            if (context.containsBean(MissingListener.BEAN_NAME)) {
                Assert.state(releaseFolders == null, MissingListener.COMPLAINT_OF_MOUNT);
                stores.forEach(store -> store.lifecycle().refuse(MissingListener.COMPLAINT));
            }
        } else if (event.getClass().getSimpleName().matches("Context(Paused|Restarted)Event") && isOwn(event)) {
            // Matched by name, because Spring 6 has neither event class.
            endWork();
        }
    }

    /** Whether an event ends start-up. Under Boot that is readiness, which follows the runners; else the refresh. */
    private static boolean endsStartUp(ApplicationEvent event, ApplicationContext context) {
        return context.containsLocalBean("springApplicationArguments")
                ? event instanceof AvailabilityChangeEvent<?> change
                        && change.getState() == ReadinessState.ACCEPTING_TRAFFIC
                : event.getClass() == ContextRefreshedEvent.class;
    }

    @Override
    public void destroy() {
        endWork();
        stores.forEach(store -> store.lifecycle().close());
        Optional.ofNullable(releaseFolders).ifPresent(Runnable::run);
    }
}
