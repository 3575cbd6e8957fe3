package io.github.resourcestore.testbed;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.util.Assert;
import org.springframework.util.ReflectionUtils;

/** Adobe's S3Mock as a child process. */
final class S3MockServer implements AutoCloseable {

    private static final String READY = "S3Mock is on port ";

    final URI endpoint;
    private final ChildJvm child;

    S3MockServer(String version, Path folder) throws IOException, URISyntaxException {
        Path classes = Path.of(
                getClass().getProtectionDomain().getCodeSource().getLocation().toURI());
        child = ChildJvm.start(ChildJvm.java(
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder,
                "-Dloader.path=" + classes,
                "-Dloader.main=" + OnLoopback.class.getName(),
                "-cp",
                classes.resolveSibling("s3mock-" + version + "-exec.jar").toString(),
                "org.springframework.boot.loader.launch.PropertiesLauncher"));
        List<String> output = new ArrayList<>();
        String line;
        do {
            line = child.readLine();
            Assert.state(line != null, () -> "S3Mock did not start:\n" + String.join("\n", output));
            output.add(line);
        } while (!line.startsWith(READY));
        endpoint = URI.create("http://127.0.0.1:" + line.substring(READY.length()));
    }

    @Override
    public void close() throws IOException {
        child.close();
    }

    /** S3Mock's own main method listens on every address. This runs with S3Mock's libraries. */
    static final class OnLoopback implements BeanPostProcessor {

        public static void main(String[] arguments) throws ClassNotFoundException {
            ApplicationContext context = new SpringApplicationBuilder(
                            Class.forName("com.adobe.testing.s3mock.S3MockApplication"))
                    .initializers(starting -> starting.getBeanFactory().addBeanPostProcessor(new OnLoopback()))
                    .run("--server.address=127.0.0.1", "--server.port=0", "--http.port=0", "--logging.level.root=off");
            System.out.println(READY + context.getEnvironment().getProperty("local.server.port"));
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            ReflectionUtils.doWithMethods(
                    bean.getClass(),
                    getter -> ((List<?>) ReflectionUtils.invokeMethod(getter, bean)).clear(),
                    method -> method.getName().matches("getAdditional(Tomcat)?Connectors"));
            return bean;
        }
    }
}
