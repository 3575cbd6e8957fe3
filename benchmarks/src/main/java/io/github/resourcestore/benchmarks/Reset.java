package io.github.resourcestore.benchmarks;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.util.Assert;

/** The reset after a test that changed a file, with 10,000 seeded files and with 10. */
@State(Scope.Benchmark)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 2, time = 1)
public class Reset {

    private final CapturingResourceStore many = seeded(10_000);
    private final CapturingResourceStore few = seeded(10);

    private static CapturingResourceStore seeded(int files) {
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        context.register(ResourceStoreTestConfiguration.class);
        context.registerBean(
                InitializingBean.class,
                () -> () -> IntStream.range(0, files)
                        .forEach(i ->
                                context.getBean(CapturingResourceStore.class).given("seed/" + i, "content")));
        context.refresh();
        CapturingResourceStore store = context.getBean(CapturingResourceStore.class);
        store.deleteAll("");
        verifyAndReset(store);
        Assert.state(store.list("seed").size() == files, "The reset must restore the seed");
        return store;
    }

    /** Outside the timing: the test that the reset follows. */
    @Setup(Level.Invocation)
    public void change() {
        many.reset();
        few.reset();
        many.delete("seed/5");
        few.delete("seed/5");
    }

    @Benchmark
    public void store() {
        verifyAndReset(many);
    }

    @Benchmark
    public void tenSeededFiles() {
        verifyAndReset(few);
    }

    private static void verifyAndReset(CapturingResourceStore store) {
        store.verifyClean();
        store.reset();
    }
}
