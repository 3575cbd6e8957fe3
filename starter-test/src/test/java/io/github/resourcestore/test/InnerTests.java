package io.github.resourcestore.test;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/** Runs a test class that is meant to fail, from within a test. */
public final class InnerTests {

    private InnerTests() {}

    /** The events of the class's tests. */
    public static Events run(Class<?> testClass) {
        return run(false, testClass);
    }

    /** The events of the classes' tests. */
    public static Events run(boolean parallel, Class<?>... classes) {
        return execute(parallel, classes).testEvents();
    }

    /** All that happens when the classes run. */
    public static EngineExecutionResults execute(boolean parallel, Class<?>... classes) {
        return EngineTestKit.engine("junit-jupiter")
                .configurationParameter("junit.jupiter.execution.parallel.enabled", String.valueOf(parallel))
                .configurationParameter("junit.jupiter.execution.parallel.mode.default", "concurrent")
                .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "4")
                .selectors(
                        Stream.of(classes).map(DiscoverySelectors::selectClass).toArray(DiscoverySelector[]::new))
                .execute();
    }

    /** Runs the classes one after another, and requires that nothing fails and so many tests pass. */
    public static void assertPassInOrder(int tests, Class<?>... classes) {
        long passed = 0;
        for (Class<?> testClass : classes) {
            EngineExecutionResults results = execute(false, testClass);
            failures(results.allEvents()).forEach((test, failure) -> {
                throw new AssertionError(testClass.getSimpleName() + " " + test, failure);
            });
            passed += results.testEvents().succeeded().count();
        }
        assertThat(passed).isEqualTo(tests);
    }

    /** What each failed test threw, by its display name. */
    public static Map<String, Throwable> failures(Events tests) {
        return tests.failed().stream()
                .collect(Collectors.toMap(
                        event -> event.getTestDescriptor().getDisplayName(),
                        event -> event.getRequiredPayload(TestExecutionResult.class)
                                .getThrowable()
                                .orElseThrow()));
    }
}
