package io.github.resourcestore.test.internal.spring;

import static io.github.resourcestore.test.OperationType.READ;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.TestExecutionListeners;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.context.support.DependencyInjectionTestExecutionListener;

/** Tests that are wired wrongly fail, and say why. */
@ExtendWith(OutputCaptureExtension.class)
class WiringMistakesTest {

    private static final String INBOX = "resource-store.stores.inbox.location=memory:";

    private static String failureOf(Class<?> testClass) {
        Map<String, Throwable> failures = InnerTests.failures(InnerTests.run(testClass));
        assertThat(failures).hasSize(1);
        StringWriter trace = new StringWriter();
        failures.values().iterator().next().printStackTrace(new PrintWriter(trace));
        return trace.toString();
    }

    @Test
    void aFieldThatIsNamedAfterAnotherStoreFailsTheTest() {
        assertThat(failureOf(UnqualifiedField.class))
                .contains("The field 'inbox' of " + UnqualifiedField.class.getName()
                        + " gets the store 'resourceStore', not the store 'inbox' that it is named after."
                        + " Add @Qualifier(\"inbox\"), or rename it.");
    }

    @ResourceStoreTest(properties = INBOX)
    static class UnqualifiedField {
        @Autowired
        CapturingResourceStore inbox;

        @Test
        void wouldPass() {
            assertThat(inbox).hasNoWrites();
        }
    }

    @Test
    void aParameterFailsOnlyItsOwnTest() {
        assertThat(failureOf(UnqualifiedParameter.class))
                .contains("The parameter 'inboxStore' of", "UnqualifiedParameter.wouldPass");
    }

    @ResourceStoreTest(properties = INBOX)
    static class UnqualifiedParameter {
        @Test
        void wouldPass(@Autowired CapturingResourceStore inboxStore) {
            assertThat(inboxStore).hasNoWrites();
        }

        @Test
        void namesAStoreInALocation(@Autowired CapturingResourceStore store, @Qualifier("inbox") ResourceStore inbox) {
            inbox.writeString("a", "");

            assertThat(store).hasNoWrites("store:a").doesNotHaveFile("store://resourceStore/a");
            assertThatThrownBy(() -> assertThat(store).hasNoWrites("store://inbox/a"))
                    .hasMessageContaining("write 'a'");
            assertThatThrownBy(() -> assertThat(store).doesNotHaveFile("store://inbox/a"))
                    .hasMessageContaining("it exists");
            assertThatThrownBy(() -> assertThat(store).hasNoWrites("store://inbx/a"))
                    .hasMessageContainingAll("No capturing store is named 'inbx'", "store 'inbox'");
        }
    }

    @Test
    void productionCodeGetsAWarning(CapturedOutput output) {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(ResourceStoreAutoConfiguration.class))
                .withPropertyValues(INBOX)
                .withBean(Careless.class)
                .withBean(Careful.class)
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(output)
                .containsOnlyOnce("The parameter 'inbox' of the constructor of " + Careless.class.getName())
                .doesNotContain("Careful");
    }

    record Careless(ResourceStore inbox) {}

    record Careful(@Qualifier("inbox") ResourceStore inbox, ResourceStore store) {}

    @Test
    void theExtensionGivesASpringTestItsContextsStores() {
        assertThat(failureOf(ExtensionWithSpring.class)).contains("Cannot tell which of the stores", "'other'");
        assertThat(failureOf(ExtensionWithARealStore.class))
                .contains("captures nothing. Add @AutoConfigureTestResourceStore");
        InnerTests.run(ExtensionWithoutAnyStore.class).assertStatistics(tests -> tests.succeeded(1));
    }

    @ResourceStoreTest(properties = INBOX)
    @ExtendWith(ResourceStoreExtension.class)
    static class ExtensionWithSpring {
        @Test
        void getsThem(
                CapturingResourceStore store,
                ResourceStore inbox,
                @Autowired ResourceStore primary,
                ApplicationContext context) {
            assertThat(List.of(store, inbox)).containsExactly(primary, context.getBean("inbox", ResourceStore.class));
        }

        @Test
        void isAmbiguous(ResourceStore store, ResourceStore other) {
            assertThat(other).isNotSameAs(store);
        }
    }

    @SpringJUnitConfig(ResourceStoreAutoConfiguration.class)
    @ExtendWith(ResourceStoreExtension.class)
    static class ExtensionWithARealStore {
        @Test
        void wouldPass(CapturingResourceStore store) {
            assertThat(store).hasNoWrites();
        }
    }

    @SpringJUnitConfig(SetUpTest.Empty.class)
    @ExtendWith(ResourceStoreExtension.class)
    static class ExtensionWithoutAnyStore {
        @Test
        void getsAFreshOne(CapturingResourceStore store) {
            assertThat(store).hasOnlyFiles();
        }
    }

    @Test
    void listenersThatReplaceTheDefaultsFailATestThatUsesTheStore() {
        assertThat(failureOf(OwnListeners.class)).contains("Add mergeMode = MERGE_WITH_DEFAULTS");
        assertThat(failureOf(MergedListeners.class)).contains("never fired");
    }

    @ResourceStoreTest
    @TestExecutionListeners(DependencyInjectionTestExecutionListener.class)
    static class OwnListeners {
        @Autowired
        CapturingResourceStore store;

        @Test
        void leavesARule() {
            store.on(READ, "a").fail();
        }

        @Test
        void usesNoStore() {
            assertThat((Object) store).isNotNull();
        }
    }

    @TestExecutionListeners(inheritListeners = false, mergeMode = TestExecutionListeners.MergeMode.MERGE_WITH_DEFAULTS)
    static class MergedListeners extends OwnListeners {}

    @Test
    void aForgottenAnnotationIsNamed() {
        assertThat(failureOf(Forgetful.class)).contains("Add @AutoConfigureTestResourceStore to the test class");
        InnerTests.run(Indifferent.class).assertStatistics(tests -> tests.succeeded(1));
    }

    @SpringJUnitConfig(ResourceStoreAutoConfiguration.class)
    static class Forgetful {
        @Autowired
        CapturingResourceStore store;

        @Test
        void cannotStart() {
            assertThat(store).hasNoWrites();
        }
    }

    @SpringJUnitConfig(ResourceStoreAutoConfiguration.class)
    static class Indifferent {
        @Autowired(required = false)
        CapturingResourceStore store;

        @Test
        void starts() {
            assertThat((Object) store).isNull();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {ReadsAtStartUp.class, ReadsAResourceAtStartUp.class})
    void aFileThatABeanMissesAtStartUpPointsToTheSeed(Class<?> bean) {
        new ApplicationContextRunner()
                .withUserConfiguration(ResourceStoreTestConfiguration.class)
                .withBean(bean)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining("@AutoConfigureTestResourceStore(seed = "));
    }

    record ReadsAtStartUp(ResourceStore store) {
        ReadsAtStartUp {
            store.readString("motd.txt");
        }
    }

    record ReadsAResourceAtStartUp(ResourceStore store) implements InitializingBean {
        @Override
        public void afterPropertiesSet() throws IOException {
            store.resource("motd.txt").getInputStream().close();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {TidiesUpWithSpring.class, TidiesUpAField.class})
    void aResetAfterEachTestHidesNoLeak(Class<?> testClass) {
        assertThat(failureOf(testClass)).contains("1 stream was never closed");
    }

    @ExtendWith(ResourceStoreExtension.class)
    static class TidiesUpAField {
        CapturingResourceStore store = CapturingResourceStore.inMemory();

        @AfterEach
        void tidyUp() {
            store.reset();
        }

        @Test
        void leaks() {
            assertThat(store.newOutputStream("a")).isNotNull();
        }

        @Test
        void givesUpARuleOnPurpose() {
            store.on(READ, "a").fail();
            store.reset();
            assertThat(store).hasOnlyFiles();
        }
    }

    @ResourceStoreTest
    static class TidiesUpWithSpring extends TidiesUpAField {
        @BeforeEach
        void inject(@Autowired CapturingResourceStore bean) {
            store = bean;
        }
    }
}
