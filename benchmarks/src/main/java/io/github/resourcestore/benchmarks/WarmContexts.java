package io.github.resourcestore.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.test.context.TestContextManager;

/** The contexts of {@link StartUps} in a JVM that has built some before, as most of a test suite's contexts are. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 5)
@Measurement(iterations = 10)
public class WarmContexts {

    @Benchmark
    public void store() throws Exception {
        startAndClose(new StartUps.Slice());
    }

    @Benchmark
    public void fullContext() throws Exception {
        startAndClose(new StartUps.Full());
    }

    private static void startAndClose(Object test) throws Exception {
        TestContextManager contexts = new TestContextManager(test.getClass());
        contexts.prepareTestInstance(test);
        contexts.getTestContext().markApplicationContextDirty(null);
    }
}
