package io.github.resourcestore.s3;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Locale;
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
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/** A loopback server that gives the replies that a test scripts, and keeps the requests. */
final class S3Stub implements AutoCloseable {

    final List<Request> requests = new CopyOnWriteArrayList<>();
    volatile Function<Request, Reply> script = request -> ok("");

    /** Answers the store's trials of the server, which are kept apart from the other requests. */
    final BucketModel model = new BucketModel();

    final List<Request> probes = new CopyOnWriteArrayList<>();
    volatile Function<Request, Reply> probeScript = model::answer;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final SdkHttpClient http = Apache5HttpClient.create();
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
                boolean probe = request.path().contains("/.resource-store-probe-");
                (probe ? probes : requests).add(request);
                (probe ? probeScript : script).apply(request).send(exchange);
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

    /** A client that is set up for AWS, with the default endpoint if none is given. Every request still comes here. */
    S3Client clientThatBelievesInAws(String endpoint) {
        SdkHttpClient toLoopback = new SdkHttpClient() {
            @Override
            public ExecutableHttpRequest prepareRequest(HttpExecuteRequest request) {
                SdkHttpRequest original = request.httpRequest();
                return http.prepareRequest(HttpExecuteRequest.builder()
                        .request(original.toBuilder()
                                .protocol("http")
                                .host(endpoint().getHost())
                                .port(endpoint().getPort())
                                .encodedPath("/bucket" + original.encodedPath())
                                .build())
                        .contentStreamProvider(request.contentStreamProvider().orElse(null))
                        .build());
            }

            @Override
            public void close() {
                // The stub closes what is behind it.
            }
        };
        S3ClientBuilder builder = S3Client.builder()
                .httpClient(toLoopback)
                .region(Region.US_EAST_1)
                .disableS3ExpressSessionAuth(true)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("dummy", "dummy")));
        return (endpoint.isEmpty() ? builder : builder.endpointOverride(URI.create(endpoint))).build();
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
        http.close();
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

        Map<String, String> plainHeaders() {
            return headers.keySet().stream()
                    .collect(Collectors.toMap(name -> name.toLowerCase(Locale.ROOT), this::header));
        }

        String parameter(String name) {
            return query.replaceFirst("(?s)(?:^|.*&)" + name + "=([^&]*).*", "$1");
        }

        /** The body without the framing of a signature in chunks. */
        byte[] content() {
            if (header("x-amz-decoded-content-length") == null) {
                return body;
            }
            String framed = new String(body, ISO_8859_1);
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            for (int at = 0, size = 1; size > 0; at += size + 2) {
                int end = framed.indexOf('\r', at);
                size = Integer.parseInt(framed.substring(at, end).replaceFirst(";.*", ""), 16);
                at = end + 2;
                content.write(body, at, size);
            }
            return content.toByteArray();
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
