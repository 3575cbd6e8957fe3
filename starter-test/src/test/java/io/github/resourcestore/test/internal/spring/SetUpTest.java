package io.github.resourcestore.test.internal.spring;

import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreTest;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.platform.testkit.engine.Events;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Lazy;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** What is set up outside a test method is there for the tests that it was meant for, and for no others. */
class SetUpTest {

    private static void assertPasses(int tests, Class<?>... classes) {
        for (boolean parallel : List.of(false, true)) {
            Events events = InnerTests.run(parallel, classes);
            assertThat(InnerTests.failures(events)).isEmpty();
            events.assertStatistics(all -> all.succeeded(tests));
        }
    }

    @Test
    void aClassKeepsWhatItsBeforeAllSetUpAndSharesItWithNoOtherClass() {
        assertPasses(9, WithBeforeAll.class, Plain.class, OneInstance.class);
    }

    @ResourceStoreTest
    static class WithBeforeAll {
        @BeforeAll
        static void setUp(@Autowired CapturingResourceStore store) {
            store.given("given", "");
            store.writeString("written", "");
            store.setClock(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
            store.on(WRITE, "refused").times(1).fail();
        }

        @RepeatedTest(3)
        void startsFromIt(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles("given", "written").hasOperationsExactly();
            assertThatThrownBy(() -> store.writeString("refused", "")).hasMessageContaining("injected");
            assertThat(store.writeString("refused", "").lastModified()).isEqualTo(Instant.EPOCH);
            store.deleteAll("");
            store.reset();
            assertThat(store).hasOnlyFiles("given", "written");
            assertThatThrownBy(() -> store.writeString("refused", "")).hasMessageContaining("injected");
        }

        @Nested
        @TestInstance(TestInstance.Lifecycle.PER_CLASS)
        class Inner {
            @BeforeAll
            void add(@Autowired CapturingResourceStore store) {
                store.given("inner", "");
            }

            @Test
            void hasBoth(@Autowired CapturingResourceStore store) {
                assertThat(store).hasOnlyFiles("given", "written", "inner");
                assertThatThrownBy(() -> store.writeString("refused", "")).hasMessageContaining("injected");
            }
        }
    }

    @ResourceStoreTest
    static class Plain {
        @RepeatedTest(3)
        void startsEmpty(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles();
        }
    }

    @ResourceStoreTest
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class OneInstance {
        @Autowired
        CapturingResourceStore store;

        @BeforeAll
        void setUp() {
            store.given("own", "");
        }

        @RepeatedTest(2)
        void startsFromIt() {
            assertThat(store).hasOnlyFiles("own");
            store.delete("own");
        }
    }

    @Test
    void aBeforeAllMayWorkThroughAnotherThread() {
        InnerTests.run(ThroughAnotherThread.class).assertStatistics(tests -> tests.succeeded(2));
    }

    @ResourceStoreTest
    static class ThroughAnotherThread {
        @BeforeAll
        static void setUp(@Autowired ResourceStore store) {
            CompletableFuture.runAsync(() -> store.writeString("posted", ""), work -> new Thread(work).start())
                    .join();
        }

        @RepeatedTest(2)
        void startsFromIt(@Autowired CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles("posted");
        }
    }

    @Test
    void whatALazyBeanDidAtItsStartIsThereForEachTest() {
        assertPasses(3, WithALazyBean.class);
    }

    @Lazy
    static class Sleeper implements InitializingBean {
        @Autowired
        ResourceStore store;

        @Override
        public void afterPropertiesSet() {
            store.deleteAll("");
            store.writeString("draft", "index");
            store.move("draft", "index");
        }
    }

    @ResourceStoreTest(Sleeper.class)
    @AutoConfigureTestResourceStore(seed = "classpath:fixtures/orders")
    static class WithALazyBean {
        @BeforeAll
        static void touch(@Autowired CapturingResourceStore store) {
            store.setSweepLimit(5);
        }

        @RepeatedTest(3)
        void findsItsFile(@Autowired CapturingResourceStore store, ApplicationContext context) {
            context.getBean(Sleeper.class);
            assertThat(store).hasOnlyFiles("index").file("index").hasContent("index");
            store.writeString("index", "changed by a test");
            store.writeString("other", "");
        }
    }

    @Test
    void orderedStepsShareTheirFilesOnRequest() {
        assertPasses(5, Steps.class, Plain.class);
    }

    @ResourceStoreTest(resetPerClass = true)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    @Execution(ExecutionMode.SAME_THREAD)
    static class Steps {
        @Autowired
        CapturingResourceStore store;

        @Test
        void first() {
            assertThat(store).hasOnlyFiles();
            store.writeString("a", "");
            store.on(READ, "a").fail();
        }

        @Test
        void second() {
            assertThat(store).hasOnlyFiles("a").file("a").wasWrittenTimes(1);
            assertThatThrownBy(() -> store.readBytes("a")).hasMessageContaining("injected");
        }
    }

    @Test
    void whatStepsLeaveFailsTheirClass() {
        assertThat(InnerTests.failures(
                                InnerTests.execute(false, UntidySteps.class).allEvents())
                        .values())
                .singleElement()
                .asString()
                .contains("1 stream was never closed", "leaks(SetUpTest.java:");
    }

    @SpringJUnitConfig(Empty.class)
    @AutoConfigureTestResourceStore(resetPerClass = true)
    static class UntidySteps {
        @Test
        void leaks(@Autowired ResourceStore store) {
            assertThat(store.newOutputStream("a")).isNotNull();
        }
    }

    static class Empty {}
}
