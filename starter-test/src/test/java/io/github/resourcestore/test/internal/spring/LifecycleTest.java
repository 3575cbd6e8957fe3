package io.github.resourcestore.test.internal.spring;

import static io.github.resourcestore.test.OperationType.READ;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Runs test classes that are meant to fail, and looks at how they are reported. */
class LifecycleTest {

    private static Map<String, Throwable> failuresOf(Class<?> testClass, int count) {
        return InnerTests.failures(InnerTests.run(testClass).assertStatistics(tests -> tests.started(count)));
    }

    @ParameterizedTest
    @ValueSource(classes = {WithExtension.class, WithSpring.class})
    void leftoversFailTheTestWithoutMaskingItsOwnFailure(Class<?> testClass) {
        Map<String, Throwable> failures = failuresOf(testClass, 4);

        assertThat(failures).containsOnlyKeys("leaks()", "leavesARule()", "leaksAndFails()");
        assertThat(failures.get("leaks()")).hasMessageContainingAll("never closed", "leaks(LifecycleTest.java:");
        assertThat(failures.get("leavesARule()")).hasMessageContaining("never fired");
        assertThat(failures.get("leaksAndFails()")).hasMessage("its own failure");
        assertThat(failures.get("leaksAndFails()").getSuppressed())
                .singleElement()
                .asString()
                .contains("never closed");
    }

    @Test
    void aFileThatIsMissedIsLookedForNearbyAndInOtherStores() {
        Map<String, Throwable> failures = failuresOf(Astray.class, 3);

        assertThat(failures.get("readsAMisspeltPath()")).hasMessage("the service failed");
        assertThat(failures.get("readsAMisspeltPath()").getSuppressed())
                .singleElement()
                .asString()
                .contains("did not find file 'inn.txt'.\nNearest files:\n  'in.txt'\nOperations:\n  1. read 'inn.txt'");
        assertThat(failures.get("assertsOnTheWrongStore()"))
                .hasMessageContainingAll(
                        "It exists in store 'inbox'.",
                        "This is the default store. The context also has store 'inbox'.");
        assertThat(failures.get("missesAFileOutsideTheStore()")).hasNoSuppressedExceptions();
    }

    @ResourceStoreTest
    @TestPropertySource(properties = "resource-store.stores.inbox.location=memory:")
    static class Astray {

        @Autowired
        CapturingResourceStore store;

        @Autowired
        @Qualifier("inbox")
        CapturingResourceStore inbox;

        @Test
        void readsAMisspeltPath() {
            store.given("in.txt", "");
            throw new IllegalStateException("the service failed", catchThrowable(() -> store.readString("inn.txt")));
        }

        @Test
        void assertsOnTheWrongStore() {
            inbox.writeString("a", "");
            assertThat(store).file("a");
        }

        @Test
        void missesAFileOutsideTheStore() throws IOException {
            throw new NoSuchFileException("a");
        }
    }

    @TestMethodOrder(MethodOrderer.MethodName.class)
    abstract static class Untidy {

        CapturingResourceStore store;

        @Test
        void leaks() {
            assertThat(store.newOutputStream("a")).isNotNull();
        }

        @Test
        void leaksAndFails() {
            leaks();
            throw new IllegalStateException("its own failure");
        }

        @Test
        void leavesARule() {
            store.on(READ, "a").fail();
            assertThat(store.writeString("b", "").size()).isZero();
        }

        @Test
        void startsFreshAfterThem() {
            assertThat(store).hasOnlyFiles("seeded").hasOperationsExactly();
        }
    }

    @ExtendWith(ResourceStoreExtension.class)
    static class WithExtension extends Untidy {

        @BeforeEach
        void seed(CapturingResourceStore first, ResourceStore second) {
            store = first;
            store.given("seeded", "");
            second.writeString("elsewhere", "");
        }
    }

    @SpringJUnitConfig(ResourceStoreTestConfiguration.class)
    static class WithSpring extends Untidy {

        @BeforeEach
        void seed(@Autowired CapturingResourceStore bean) {
            store = bean;
            store.given("seeded", "");
        }
    }
}
