package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.testbed.ChildJvm;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;

/**
 * Starting a new JVM: the slice beside Boot's lightest and a bare context, and an application with and without the
 * starter.
 */
public final class StartUps {

    private static final String PLAIN_STARTER =
            "(spring-(boot(-autoconfigure)?|aop|beans|context|core|expression)-\\d|logback|slf4j|jul-to|log4j|commons-logging|snakeyaml|micrometer-(commons|observation)|jakarta.annotation|jspecify).*";
    private static final String OUR_STARTER = "resource-store-(core|spring-boot-autoconfigure)-.*";

    /** The first context of a test run. */
    @State(Scope.Benchmark)
    @BenchmarkMode(Mode.SingleShotTime)
    @Warmup(iterations = 1)
    @Measurement(iterations = 4)
    public static class OfATest {
        @Benchmark
        public String store() throws IOException, InterruptedException {
            return startTest(Slice.class, true);
        }

        @Benchmark
        public String jsonTest() throws IOException, InterruptedException {
            return startTest(Json.class, false);
        }

        @Benchmark
        public String emptyBootTest() throws IOException, InterruptedException {
            return startTest(EmptyBoot.class, false);
        }

        @Benchmark
        public String bareContext() throws IOException, InterruptedException {
            return startTest(Bare.class, false);
        }
    }

    /** An application that binds properties of its own. */
    @State(Scope.Benchmark)
    @BenchmarkMode(Mode.SingleShotTime)
    @Warmup(iterations = 1)
    @Measurement(iterations = 8)
    public static class OfAnApplication {
        @Benchmark
        public String store() throws IOException, InterruptedException {
            return start(name -> name.matches(PLAIN_STARTER) || name.matches(OUR_STARTER), Application.class);
        }

        @Benchmark
        public String noStarter() throws IOException, InterruptedException {
            return start(name -> name.matches(PLAIN_STARTER), Application.class);
        }
    }

    private StartUps() {}

    /** A peer runs without this project's jars, which would add the test stores to any slice. */
    private static String startTest(Class<?> test, boolean ours) throws IOException, InterruptedException {
        return start(
                name -> !name.matches(
                                ".*(s3|aws|netty|jmh|jimfs|memoryfilesystem|httpc|sample|tomcat|-web|servlet|reactor|-http-|jdbc|h2-|-tx-).*")
                        && (ours || !name.startsWith("resource-store")),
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
    @EnableConfigurationProperties(Shop.class)
    static class Application {
        public static void main(String[] args) {
            SpringApplication.run(Application.class, "--shop.name=example", "--shop.tags.colour=red")
                    .close();
        }
    }

    static final class TestRunner {
        public static void main(String[] args) throws Exception {
            Class<?> test = Class.forName(args[0]);
            new TestContextManager(test)
                    .prepareTestInstance(test.getDeclaredConstructor().newInstance());
        }
    }

    @ConfigurationProperties("shop")
    record Shop(String name, @DefaultValue("5s") Duration timeout, Map<String, String> tags) {}

    record Service(ResourceStore store) {}

    @ResourceStoreTest(Service.class)
    static class Slice {}

    @SpringBootConfiguration(proxyBeanMethods = false)
    static class Empty {}

    @SpringBootTest(classes = Empty.class)
    static class EmptyBoot {}

    @JsonTest
    @ContextConfiguration(classes = Empty.class)
    static class Json {}

    @ContextConfiguration(classes = Empty.class)
    static class Bare {}
}
