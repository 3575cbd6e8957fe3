package io.github.resourcestore.testbed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;

/** The sample's executable jar, serving a folder on loopback. */
final class SampleServer implements AutoCloseable {
    static final String SECRET = "--resource-store.signing.secret=0123456789abcdef0123456789abcdef";

    final String address;
    private final ChildJvm process;

    SampleServer(Path root) throws IOException {
        process = ChildJvm.start(ChildJvm.shortLived(
                "-jar",
                "../sample-app/target/archiver-app.jar",
                "--spring.profiles.active=serve",
                "--server.port=0",
                "--resource-store.location=" + root,
                SECRET));
        String line;
        do {
            line = Objects.requireNonNull(process.readLine(), "The sample did not start");
        } while (!line.contains("started on port"));
        address = "http://127.0.0.1:" + line.replaceFirst(".*started on port (\\d+).*", "$1");
    }

    @Override
    public void close() throws IOException {
        process.close();
    }
}
