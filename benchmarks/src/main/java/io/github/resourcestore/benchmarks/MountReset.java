package io.github.resourcestore.benchmarks;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** The reset of a mounted store after a test that changed a file, beside a walk that looks at each file once. */
@State(Scope.Benchmark)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init")
public class MountReset {

    @Param({"100", "10000"})
    public int files;

    private CapturingResourceStore store;
    private Path real;

    @Setup
    public void seed(Scratch scratch) throws IOException {
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        context.register(ResourceStoreTestConfiguration.class);
        context.registerBean(InitializingBean.class, () -> () -> {
            context.getBean(CapturingResourceStore.class).mount(MountSetUp.POINT);
            fill(MountSetUp.POINT);
        });
        context.refresh();
        store = context.getBean(CapturingResourceStore.class);
        real = scratch.folder;
        fill(real);
        store.reset();
    }

    private void fill(Path folder) throws IOException {
        for (int i = 0; i < files; i++) {
            Files.write(folder.resolve("file-" + i), Scratch.noise("1KB"));
        }
    }

    /** Outside the timing: the test that the reset follows. */
    @Setup(Level.Invocation)
    public void change() {
        store.writeString("file-5", "changed");
    }

    @Benchmark
    public void store() {
        store.reset();
    }

    @Benchmark
    public long walk() throws IOException {
        try (Stream<Path> tree = Files.walk(real)) {
            return tree.count();
        }
    }
}
