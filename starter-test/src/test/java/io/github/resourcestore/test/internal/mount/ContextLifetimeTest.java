package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestExecutionListeners;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.context.support.DependencyInjectionTestExecutionListener;
import org.springframework.util.unit.DataSize;

/** A context's threads and beans keep its mount between its tests, and while it is paused or closed. */
@ExtendWith(RealFolder.class)
class ContextLifetimeTest {

    private static final Path DATA = RealFolder.PATH;
    private static final Map<String, ExecutorService> POOLS = new ConcurrentHashMap<>();

    private static <T> T on(String pool, Callable<T> work) throws Exception {
        return POOLS.get(pool).submit(work).get();
    }

    /** Has a thread of Spring's and one of its own, and shows them to the tests around it. */
    static class Workers implements AutoCloseable {

        Workers(@Value("${name}") String name) throws Exception {
            ThreadPoolTaskExecutor spring = new ThreadPoolTaskExecutor();
            spring.initialize();
            spring.submit(() -> name).get();
            POOLS.put(name, spring.getThreadPoolExecutor());
            POOLS.put(name + "-own", Executors.newSingleThreadExecutor());
            on(name + "-own", () -> name);
        }

        @Override
        public void close() {
            RealFolder.write("closed", "");
        }
    }

    @ResourceStoreTest(value = Workers.class, properties = "name=first", mount = RealFolder.NAME)
    @AutoConfigureTestResourceStore(seed = "classpath:fixtures/orders")
    static class First {

        @Test
        void startsFromTheSeed(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles("README.txt", "2026/01.csv");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"first", "first-own"})
    void aContextsThreadKeepsTheMountAfterItsClass(String pool) throws Exception {
        InnerTests.assertPassInOrder(1, First.class);

        assertThat(on(pool, RealFolder::names)).containsExactly("2026", "README.txt");
        on(pool, () -> {
            RealFolder.empty();
            return RealFolder.write("real.txt", "late");
        });

        assertThat(RealFolder.names()).containsExactly("real.txt");
        InnerTests.assertPassInOrder(1, First.class);
    }

    @ResourceStoreTest(value = Workers.class, properties = "name=second", mount = RealFolder.NAME)
    static class Second {

        @Test
        void isLeftAloneByTheOtherContextButServedByASharedPool(@Autowired CapturingResourceStore store)
                throws Exception {
            store.given("mine", "");

            on("first", () -> {
                RealFolder.empty();
                return "emptied";
            });
            on("first-own", () -> RealFolder.write("shared", ""));
            ForkJoinPool.commonPool()
                    .submit(() -> RealFolder.write("common", ""))
                    .get();

            assertThat(store).hasOnlyFiles("mine", "shared", "common");
        }
    }

    @Test
    void twoCachedContextsOnOneFolderKeepTheirOwnFiles() {
        InnerTests.assertPassInOrder(3, First.class, Second.class, First.class);
    }

    @ResourceStoreTest(value = Workers.class, properties = "name=closing", mount = RealFolder.NAME)
    @DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
    static class Closing {

        @BeforeAll
        static void writeFixture() {
            RealFolder.write("fixture", "");
        }

        @RepeatedTest(2)
        void hasTheFixtureInEachContext(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles("fixture");
        }

        @AfterAll
        static void cleanUp() {
            assertThat(RealFolder.names()).contains("fixture");
            RealFolder.empty();
        }
    }

    @Test
    void aThreadThatOutlivesItsContextStillHasAMount() throws Exception {
        InnerTests.assertPassInOrder(2, Closing.class);

        assertThat(on("closing-own", () -> Files.readString(RealFolder.write("real.txt", "late"))))
                .isEqualTo("late");
    }

    /** Holds a lock file while it runs, and tells of each event. */
    static class Daemon implements SmartLifecycle {

        private boolean running;

        @Override
        public void start() {
            assertThatNoException().isThrownBy(() -> Files.createFile(DATA.resolve("lock")));
            running = true;
        }

        @Override
        public void stop() {
            assertThat(DATA.resolve("lock").toFile().delete()).isTrue();
            running = false;
        }

        @Override
        public boolean isRunning() {
            return running;
        }

        @EventListener
        void note(ApplicationContextEvent event) {
            RealFolder.write("event", event.getClass().getSimpleName());
        }
    }

    @ResourceStoreTest(value = Daemon.class, mount = RealFolder.NAME)
    static class Paused {

        static ConfigurableApplicationContext context;

        @BeforeAll
        static void noFaultReachesThePause(@Autowired CapturingResourceStore store) {
            store.setCapacity(DataSize.ofBytes(0));
        }

        @RepeatedTest(2)
        void findsWhatTheBeanWrote(@Autowired CapturingResourceStore store, ApplicationContext given) {
            context = (ConfigurableApplicationContext) given;
            assertThat(store).hasOnlyFiles("lock", "event").hasOperationsExactly();
            store.delete("lock");
        }
    }

    @ResourceStoreTest
    static class Unmounted {

        @Test
        void seesTheRealFolder() {
            assertThat(RealFolder.names()).containsExactly("real.txt");
        }
    }

    @Test
    void aPauseAndARestartAreAShutdownAndAStartUp() {
        InnerTests.assertPassInOrder(3, Paused.class, Unmounted.class);
        assertThat(Paused.context.isRunning()).isFalse();

        InnerTests.assertPassInOrder(5, Paused.class, First.class, Paused.class);
    }

    @SpringJUnitConfig(Daemon.class)
    @AutoConfigureTestResourceStore(mount = RealFolder.NAME)
    static class WithoutBoot {

        @Test
        void findsTheLock(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles("lock", "event");
        }
    }

    @Test
    void soAreTheyWithoutBoot() {
        InnerTests.assertPassInOrder(3, WithoutBoot.class, Unmounted.class, WithoutBoot.class);
    }

    /** The same through the store. */
    static class StoreDaemon implements SmartLifecycle {

        private final ResourceStore store;
        private int starts;
        private boolean running;

        StoreDaemon(ResourceStore store) {
            this.store = store;
        }

        @Override
        public void start() {
            store.writeString("lock", "start " + ++starts, WriteOption.CREATE_NEW);
            running = true;
        }

        @Override
        public void stop() {
            store.delete("lock");
            running = false;
        }

        @Override
        public boolean isRunning() {
            return running;
        }
    }

    @ResourceStoreTest(StoreDaemon.class)
    static class PausedInMemory {

        @RepeatedTest(2)
        void findsTheLatestLock(@Autowired CapturingResourceStore store, @Autowired StoreDaemon daemon) {
            assertThat(store).file("lock").hasContent("start " + daemon.starts);
        }
    }

    @Test
    void soAreTheyForAStoreInMemory() {
        InnerTests.assertPassInOrder(5, PausedInMemory.class, Unmounted.class, PausedInMemory.class);
    }

    @ResourceStoreTest(value = ThreadPoolTaskExecutor.class, mount = RealFolder.NAME)
    static class FromTheCommonPool {

        @Test
        void startsTheExecutorsThread(@Autowired ThreadPoolTaskExecutor executor) throws Exception {
            CompletableFuture<Future<Path>> task = new CompletableFuture<>();
            ForkJoinPool.commonPool().execute(() -> task.complete(executor.submit(() -> RealFolder.write("a", ""))));
            assertThat(task.get().get()).exists();
            POOLS.put("bean", executor.getThreadPoolExecutor());
        }
    }

    @Test
    void anExecutorsThreadIsItsContextsWhoeverStartedIt() throws Exception {
        InnerTests.assertPassInOrder(1, FromTheCommonPool.class);

        assertThat(on("bean", RealFolder::names)).isEmpty();
    }

    @ResourceStoreTest(mount = RealFolder.NAME)
    static class Mocked {

        @MockitoBean
        ResourceStore store;

        @Test
        void stillHasTheMount() {
            assertThat(RealFolder.names()).isEmpty();
        }
    }

    @Test
    void aMockInPlaceOfTheStoreLeavesTheMount() {
        InnerTests.assertPassInOrder(1, Mocked.class);
    }

    @ResourceStoreTest(mount = RealFolder.NAME)
    @TestExecutionListeners(DependencyInjectionTestExecutionListener.class)
    static class WithoutTheListener {

        @Test
        void wouldEmptyTheRealFolder() {
            RealFolder.empty();
        }
    }

    @Test
    void aMountThatCannotHoldStopsTheTest() {
        assertThat(InnerTests.failures(InnerTests.run(WithoutTheListener.class)).values())
                .singleElement()
                .satisfies(failure ->
                        assertThat(failure).hasStackTraceContaining("mount would not hold during its tests"));
    }
}
