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
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * 200 clients download a file of 100 KiB at once, through {@code ResourceResponses} and as a plain resource in turns. A
 * request that fails, or gets other bytes, ends the run. Both run in one server, since two JVMs can differ by a third.
 */
public final class Downloads {
    private static final int CLIENTS = 200;
    private static final int TURNS = 9;
    private static final String RESPONSES = "/responses";
    private static final String RESOURCE = "/resource";

    private final byte[] content = Scratch.noise("100KB");
    private final ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    private int port;

    private Downloads() {}

    /** Takes the servers to try, of {@code tomcat}, {@code virtual} and {@code netty}. The second needs Java 21. */
    public static void main(String[] args) throws Exception {
        System.setProperty("s3proxy.jar", Report.s3Proxy());
        System.setProperty("aws.disableEc2Metadata", "true");
        Downloads downloads = new Downloads();
        Scratch scratch = new Scratch();
        System.out.println(
                "| Server | Storage | Store, µs | Peer, µs | Store ÷ peer | Range |\n|---|---|--:|--:|--:|--:|");
        try (S3ProxyServer s3 = new S3ProxyServer();
                SlowRelay relay = new SlowRelay(s3.endpoint(), Duration.ofMillis(30))) {
            List<String> onS3 = new ArrayList<>(List.of("--resource-store.location=s3://" + S3ProxyServer.BUCKET));
            for (String argument : s3.arguments()) {
                onS3.add(argument.replace(
                        s3.endpoint().toString(), relay.endpoint().toString()));
            }
            for (String server : args.length > 0 ? List.of(args) : List.of("tomcat", "virtual", "netty")) {
                downloads.compare(server, List.of("--resource-store.location=" + scratch.folder), null);
                downloads.compare(server, onS3, relay);
            }
        } finally {
            downloads.clients.shutdown();
            scratch.remove();
        }
    }

    private void compare(String server, List<String> arguments, @Nullable SlowRelay relay)
            throws InterruptedException, ExecutionException {
        try (ConfigurableApplicationContext application = DownloadServer.start(server, arguments)) {
            application.getBean(ResourceStore.class).writeBytes(DownloadServer.FILE, content);
            port = application.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
            warmUp(relay);
            int requestsEach = relay == null ? 20 : 4;
            List<Double> own = new ArrayList<>();
            List<Double> peer = new ArrayList<>();
            List<Double> ratios = new ArrayList<>();
            for (int turn = 0; turn < TURNS; turn++) {
                // Whichever comes second has had more of the JIT compiler, so they take turns at that too.
                for (boolean ours : List.of(turn % 2 == 0, turn % 2 != 0)) {
                    long start = System.nanoTime();
                    download(ours ? RESPONSES : RESOURCE, CLIENTS, requestsEach);
                    (ours ? own : peer).add((System.nanoTime() - start) / 1e3 / CLIENTS / requestsEach);
                }
                ratios.add(own.get(turn) / peer.get(turn));
            }
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %,.0f | %,.0f | %.2f | %.2f to %.2f |%n",
                    server,
                    relay == null ? "disk" : "S3",
                    Report.median(own),
                    Report.median(peer),
                    Report.median(ratios),
                    Collections.min(ratios),
                    Collections.max(ratios));
        }
    }

    /** At first with one client and no latency, since 200 would leave the JIT compiler no processor for minutes. */
    private void warmUp(@Nullable SlowRelay relay) throws InterruptedException, ExecutionException {
        if (relay != null) {
            relay.slow = false;
        }
        for (int turn = 0; turn < 10; turn++) {
            download(RESPONSES, 1, relay == null ? 2000 : 200);
            download(RESOURCE, 1, relay == null ? 2000 : 200);
        }
        if (relay != null) {
            relay.slow = true;
        }
        download(RESPONSES, CLIENTS, 5);
        download(RESOURCE, CLIENTS, 5);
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
