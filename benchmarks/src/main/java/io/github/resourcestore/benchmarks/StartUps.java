package io.github.resourcestore.benchmarks;

import io.github.resourcestore.sample.ArchiverApplication;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.testbed.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.test.context.TestContextManager;

/** Starting a new JVM: a slice beside the sample's full test context, and an application with and without the starter. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 6)
@SuppressWarnings("NullAway.Init")
public class StartUps {

    private static final String PLAIN_STARTER =
            "(spring-(boot(-autoconfigure)?|aop|beans|context|core|expression)-\\d|logback|slf4j|jul-to|log4j|commons-logging|snakeyaml|micrometer-(commons|observation)|jakarta.annotation|jspecify).*";
    private static final String OUR_STARTER = "resource-store-(core|spring-boot-autoconfigure)-.*";

    @Param({"test", "application"})
    public String work;

    @Benchmark
    public String store() throws IOException, InterruptedException {
        return work.equals("test")
                ? startTest(Slice.class)
                : start(name -> name.matches(PLAIN_STARTER) || name.matches(OUR_STARTER), Application.class);
    }

    @Benchmark
    public String fullContextOrNoStarter() throws IOException, InterruptedException {
        return work.equals("test")
                ? startTest(Full.class)
                : start(name -> name.matches(PLAIN_STARTER), Application.class);
    }

    private static String startTest(Class<?> test) throws IOException, InterruptedException {
        return start(
                name -> !name.matches(".*(s3|aws|jmh|jimfs|memoryfilesystem|httpc).*"),
                TestRunner.class,
                test.getName());
    }

    /** The classes come from a folder, since the benchmark jar's manifest would bring every library along. */
    private static String start(Predicate<String> libraries, Class<?> main, String... arguments)
            throws IOException, InterruptedException {
        Path target = Report.targetFolder();
        try (Stream<Path> jars = Files.list(target.resolve("lib"))) {
            String classPath = Stream.concat(
                            Stream.of(target.resolve("classes")),
                            jars.filter(jar -> libraries.test(String.valueOf(jar.getFileName())))
                                    .sorted())
                    .map(Path::toString)
                    .collect(Collectors.joining(File.pathSeparator));
            ProcessBuilder command = ChildJvm.java("-cp", classPath, main.getName());
            command.command().addAll(List.of(arguments));
            return ChildJvm.run(command);
        }
    }

    @SpringBootConfiguration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {
        public static void main(String[] args) {
            SpringApplication.run(Application.class, args).close();
        }
    }

    static final class TestRunner {
        public static void main(String[] args) throws Exception {
            Class<?> test = Class.forName(args[0]);
            new TestContextManager(test)
                    .prepareTestInstance(test.getDeclaredConstructor().newInstance());
        }
    }

    @ResourceStoreTest(ArchiverOnly.class)
    static class Slice {}

    @SpringBootTest(classes = ArchiverApplication.class)
    @AutoConfigureTestResourceStore
    static class Full {}

    /** The sample's service is not public, so it is imported by name. */
    @Import(ArchiverSelector.class)
    static class ArchiverOnly {}

    static class ArchiverSelector implements ImportSelector {
        @Override
        public String[] selectImports(AnnotationMetadata metadata) {
            return new String[] {ArchiverApplication.class.getPackageName() + ".Archiver"};
        }
    }
}
