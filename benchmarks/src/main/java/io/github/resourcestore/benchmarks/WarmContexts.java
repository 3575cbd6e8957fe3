package io.github.resourcestore.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.test.context.TestContextManager;

/** The contexts of {@link StartUps} in a JVM that has built some before, as most of a test suite's contexts are. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 5)
@Measurement(iterations = 10)
public class WarmContexts {

    /** Each start would warn of the logging property, and the sample would complain of its empty inbox. */
    @Setup
    public void silence() {
        System.clearProperty("logback.configurationFile");
        System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    }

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
