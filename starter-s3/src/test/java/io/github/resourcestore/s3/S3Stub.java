package io.github.resourcestore.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** A loopback server that gives the replies that a test scripts, and keeps the requests. */
final class S3Stub implements AutoCloseable {

    final List<Request> requests = new CopyOnWriteArrayList<>();
    volatile Function<Request, Reply> script = request -> ok("");

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    S3Stub() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                String query =
                        Objects.requireNonNullElse(exchange.getRequestURI().getQuery(), "");
                Request request = new Request(
                        exchange.getRequestMethod(),
                        exchange.getRequestURI().getPath(),
                        query,
                        exchange.getRequestHeaders(),
                        exchange.getRequestBody().readAllBytes());
                requests.add(request);
                script.apply(request).send(exchange);
            }
        });
        server.start();
    }

    ApplicationContextRunner runner() {
        return new ApplicationContextRunner()
                .withConfiguration(
                        AutoConfigurations.of(ResourceStoreAutoConfiguration.class, S3StoreAutoConfiguration.class))
                .withPropertyValues(
                        "resource-store.location=s3://bucket/pre",
                        "resource-store.s3.endpoint=" + endpoint(),
                        "resource-store.s3.region=us-east-1",
                        "resource-store.s3.path-style=true",
                        "resource-store.s3.part-size=5MB",
                        "resource-store.s3.access-key=DUMMYACCESS",
                        "resource-store.s3.secret-key=dummy-secret");
    }

    URI endpoint() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    /** Gives these replies in turn, and the last one from then on. */
    void reply(Reply... replies) {
        AtomicInteger turn = new AtomicInteger();
        script = request -> replies[Math.min(turn.getAndIncrement(), replies.length - 1)];
    }

    List<String> kinds() {
        return requests.stream().map(Request::kind).toList();
    }

    static Reply ok(String body) {
        return status(200, body);
    }

    static Reply error(int status, String code) {
        return status(status, "<Error><Code>" + code + "</Code><Message>Refused</Message></Error>");
    }

    static Reply status(int status, String body) {
        return exchange -> {
            byte[] bytes = exchange.getRequestMethod().equals("HEAD") ? new byte[0] : body.getBytes(UTF_8);
            exchange.getResponseHeaders().set("ETag", "\"v-1\"");
            exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
            exchange.getResponseBody().write(bytes);
        };
    }

    static Reply head(long size) {
        return exchange -> {
            exchange.getResponseHeaders().set("Content-Length", Long.toString(size));
            ok("").send(exchange);
        };
    }

    /** Announces a body of one size, and sends zeros of another. */
    static Reply body(long announced, long sent) {
        return exchange -> {
            exchange.getResponseHeaders().set("ETag", "\"v-1\"");
            exchange.sendResponseHeaders(200, announced);
            for (long left = sent; left > 0; left -= 8192) {
                exchange.getResponseBody().write(new byte[(int) Math.min(left, 8192)]);
                exchange.getResponseBody().flush();
            }
        };
    }

    static Reply listing(boolean more, String... keys) {
        return ok("<ListBucketResult><IsTruncated>" + more
                + "</IsTruncated><NextContinuationToken>next</NextContinuationToken>"
                + Stream.of(keys)
                        .map(key -> "<Contents><Key>pre/" + key + "</Key><Size>1</Size></Contents>")
                        .collect(Collectors.joining())
                + "</ListBucketResult>");
    }

    /** What S3 says to each step of an upload that goes well. */
    static Reply uploading(Request request) {
        return ok(
                switch (request.kind()) {
                    case "create" ->
                        "<InitiateMultipartUploadResult><UploadId>u</UploadId></InitiateMultipartUploadResult>";
                    case "complete" ->
                        "<CompleteMultipartUploadResult><ETag>v-2</ETag></CompleteMultipartUploadResult>";
                    case "part" ->
                        request.header("x-amz-copy-source") == null
                                ? ""
                                : "<CopyPartResult><ETag>p</ETag></CopyPartResult>";
                    default -> "";
                });
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    interface Reply {
        void send(HttpExchange exchange) throws IOException;
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Request(String method, String path, String query, Headers headers, byte[] body) {

        String header(String name) {
            return headers.getFirst(name);
        }

        String kind() {
            if (query.contains("uploadId")) {
                return Map.of("PUT", "part", "POST", "complete", "DELETE", "abort")
                        .get(method);
            }
            return query.startsWith("uploads") ? "create" : method;
        }
    }
}
