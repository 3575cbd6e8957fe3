package io.github.resourcestore.testbed;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/** S3Proxy on loopback, as a child process that keeps its objects in memory. */
public final class S3ProxyServer implements AutoCloseable {

    /** The bucket that exists from the start. */
    public static final String BUCKET = "bucket";

    private static final String DUMMY = "dummy";

    private final Process process;
    private final Path log = Files.createTempFile("s3proxy", ".log");
    private final Path settings = Files.createTempFile("s3proxy", ".properties");
    private final URI endpoint;
    private final S3Client client;

    /** Starts the jar that the system property {@code s3proxy.jar} names. */
    public S3ProxyServer() throws IOException, InterruptedException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            endpoint = URI.create("http://127.0.0.1:" + free.getLocalPort());
        }
        Files.write(
                settings,
                List.of(
                        "s3proxy.endpoint=" + endpoint,
                        "s3proxy.authorization=aws-v2-or-v4",
                        "s3proxy.identity=" + DUMMY,
                        "s3proxy.credential=" + DUMMY,
                        // The SDK's asynchronous multipart client sends some.
                        "s3proxy.ignore-unknown-headers=" + Boolean.getBoolean("s3proxy.lenient"),
                        "jclouds.provider=transient",
                        "jclouds.identity=" + DUMMY,
                        "jclouds.credential=" + DUMMY));
        process = ChildJvm.java(
                        "-Xmx6g", "-jar", System.getProperty("s3proxy.jar"), "--properties", settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        awaitPort();
        client = client(endpoint);
        client.createBucket(request -> request.bucket(BUCKET));
    }

    private void awaitPort() throws IOException, InterruptedException {
        for (int attempt = 0; attempt < 1200 && !process.waitFor(50, TimeUnit.MILLISECONDS); attempt++) {
            try {
                new Socket(InetAddress.getLoopbackAddress(), endpoint.getPort()).close();
                return;
            } catch (ConnectException ex) {
                // It is not listening yet.
            }
        }
        process.destroyForcibly();
        throw new IOException("S3Proxy did not start:\n" + Files.readString(log));
    }

    /** The builder of a client that can reach nothing but the endpoint. */
    public static S3ClientBuilder clientBuilder(URI endpoint) {
        return S3Client.builder()
                .endpointOverride(endpoint)
                .region(Region.US_EAST_1)
                .forcePathStyle(true)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create(DUMMY, DUMMY)));
    }

    /** A client that can reach nothing but the endpoint. */
    public static S3Client client(URI endpoint) {
        return clientBuilder(endpoint).build();
    }

    /** This server's client. */
    public S3Client client() {
        return client;
    }

    /** Where it listens. */
    public URI endpoint() {
        return endpoint;
    }

    /** The arguments that point a Boot application's S3 client here. */
    public List<String> arguments() {
        return Stream.of(
                        "endpoint=" + endpoint,
                        "region=us-east-1",
                        "path-style=true",
                        "access-key=" + DUMMY,
                        "secret-key=" + DUMMY)
                .map(setting -> "--resource-store.s3." + setting)
                .toList();
    }

    @Override
    public void close() throws IOException {
        client.close();
        process.destroyForcibly().onExit().join();
        Files.delete(settings);
        Files.delete(log);
    }
}
