package io.github.resourcestore.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.springframework.context.ConfigurableApplicationContext;

/** 200 clients download a file of 100 KiB at once. A request that fails, or gets other bytes, ends the run. */
@State(Scope.Benchmark)
@Warmup(iterations = 1, time = 5)
@Measurement(iterations = 1, time = 5)
@SuppressWarnings("NullAway.Init")
public class Downloads {
    private static final int CLIENTS = 200;
    private static final int REQUESTS_EACH = 5;
    private static final String RESPONSES = "/responses";
    private static final String RESOURCE = "/resource";

    /** Virtual threads need Java 21, so {@link Report} leaves them out before that. */
    @Param({"tomcat", "virtual", "netty"})
    public String server;

    /** S3Proxy is behind a relay that delays each request by 30 ms. */
    @Param({"disk", "s3"})
    public String storage;

    private final byte[] content = Scratch.noise("100KB");
    private final ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    private @Nullable S3ProxyServer s3;
    private @Nullable SlowRelay relay;
    private ConfigurableApplicationContext application;
    private int port;

    @Setup
    public void start(Scratch scratch, BenchmarkParams run)
            throws IOException, InterruptedException, ExecutionException {
        List<String> arguments = new ArrayList<>();
        if (storage.equals("s3")) {
            s3 = new S3ProxyServer();
            relay = new SlowRelay(s3.endpoint(), Duration.ofMillis(30));
            for (String argument : s3.arguments()) {
                arguments.add(argument.replace(
                        s3.endpoint().toString(), relay.endpoint().toString()));
            }
        }
        arguments.add("--resource-store.location=" + (s3 != null ? "s3://" + S3ProxyServer.BUCKET : scratch.folder));
        application = DownloadServer.start(server, arguments);
        application.getBean(ResourceStore.class).writeBytes(DownloadServer.FILE, content);
        port = application.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        warmUp(run.getBenchmark().endsWith(".store") ? RESPONSES : RESOURCE);
    }

    /** With one client, since 200 would leave the JIT compiler no processor for minutes. */
    private void warmUp(String address) throws InterruptedException, ExecutionException {
        if (relay != null) {
            relay.slow = false;
        }
        download(address, 1, relay == null ? 30_000 : 3_000);
        if (relay != null) {
            relay.slow = true;
        }
    }

    @TearDown
    public void stop() throws IOException {
        clients.shutdown();
        application.close();
        if (relay != null && s3 != null) {
            relay.close();
            s3.close();
        }
    }

    @Benchmark
    @OperationsPerInvocation(CLIENTS * REQUESTS_EACH)
    public void store() throws InterruptedException, ExecutionException {
        download(RESPONSES, CLIENTS, REQUESTS_EACH);
    }

    @Benchmark
    @OperationsPerInvocation(CLIENTS * REQUESTS_EACH)
    public void plainResource() throws InterruptedException, ExecutionException {
        download(RESOURCE, CLIENTS, REQUESTS_EACH);
    }

    /** A plain socket, so that the clients take little of the processors from the server. */
    private void download(String address, int atOnce, int requestsEach)
            throws InterruptedException, ExecutionException {
        byte[] request = ("GET " + address + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(ISO_8859_1);
        Callable<Integer> client = () -> {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                socket.setSoTimeout(120_000);
                InputStream in = new BufferedInputStream(socket.getInputStream());
                byte[] body = new byte[content.length];
                for (int i = 0; i < requestsEach; i++) {
                    socket.getOutputStream().write(request);
                    String head = readHead(in);
                    if (!head.startsWith("HTTP/1.1 200")
                            || in.readNBytes(body, 0, body.length) < body.length
                            || !Arrays.equals(body, content)) {
                        throw new IOException("A download failed: " + head);
                    }
                }
            }
            return 0;
        };
        for (Future<Integer> done : clients.invokeAll(Collections.nCopies(atOnce, client))) {
            done.get();
        }
    }

    private static String readHead(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException("The server hung up after: " + head);
            }
            head.append((char) next);
        }
        return head.toString();
    }
}
