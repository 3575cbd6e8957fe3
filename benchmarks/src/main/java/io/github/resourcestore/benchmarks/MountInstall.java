package io.github.resourcestore.benchmarks;

import io.github.resourcestore.test.CapturingResourceStore;
import java.io.File;
import org.mockito.Mockito;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Warmup;

/** The first mount of a JVM, which installs the hooks, beside its first Mockito mock, which installs an agent too. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class MountInstall {

    @Benchmark
    public void store() {
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        store.mount(MountSetUp.POINT);
        store.reset();
    }

    @Benchmark
    public Object firstMock() {
        return Mockito.mock(File.class);
    }
}
