package com.example.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** The tutorial's application on PostgreSQL and S3Proxy, with 200 clients for {@code load.seconds}. */
@EnabledIfSystemProperty(named = "database", matches = "jdbc:postgresql:.*")
class LoadTest {
    private static final int CLIENTS = 200;
    private static final int SHARED_DOCUMENTS = 20;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<String, Integer> counts = new ConcurrentHashMap<>();
    private final List<Long> shared = new ArrayList<>();
    private String base;

    @Test
    void noDownloadFailsAndEachRowHasItsFile() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
        try (S3ProxyServer s3 = new S3ProxyServer();
                ConfigurableApplicationContext application = start(s3)) {
            base = "http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port");
            for (int i = 0; i < SHARED_DOCUMENTS; i++) {
                shared.add(upload("shared-" + i, content(i)));
            }
            long end = System.nanoTime()
                    + Duration.ofSeconds(Long.getLong("load.seconds")).toNanos();
            List<Callable<Void>> clients = IntStream.range(0, CLIENTS)
                    .<Callable<Void>>mapToObj(seed -> () -> {
                        Random random = new Random(seed);
                        do {
                            act(random);
                        } while (System.nanoTime() - end < 0);
                        return null;
                    })
                    .toList();
            for (Future<Void> client : threads.invokeAll(clients)) {
                client.get();
            }

            ResourceStore store = application.getBean(ResourceStore.class);
            List<Document> rows = application.getBean(DocumentRepository.class).findAll();
            System.out.println("Load: " + rows.size() + " rows after " + new TreeMap<>(counts));
            assertThat(rows).allSatisfy(row -> assertWhole(store.readBytes(row.path())));
            // Only the tutorial's replacement leaves a file behind, for its clean-up job.
            assertThat(store.find("docs/*").count())
                    .isEqualTo(rows.size() + counts.getOrDefault("shared replacement 204", 0));
        } finally {
            threads.shutdownNow();
        }
    }

    private static ConfigurableApplicationContext start(S3ProxyServer s3) {
        List<String> arguments = new ArrayList<>(s3.arguments());
        arguments.addAll(List.of(
                "--resource-store.location=s3://" + S3ProxyServer.BUCKET,
                "--spring.datasource.url=" + System.getProperty("database") + "documents",
                "--spring.datasource.username=test",
                "--spring.jpa.hibernate.ddl-auto=create",
                "--logging.level.org.hibernate=off",
                "--server.address=127.0.0.1",
                "--server.port=0"));
        return new SpringApplicationBuilder(DocumentsApplication.class, Editor.class)
                .run(arguments.toArray(String[]::new));
    }

    private void act(Random random) throws IOException, InterruptedException {
        long anyShared = shared.get(random.nextInt(shared.size()));
        int choice = random.nextInt(10);
        if (choice < 6) {
            assertWhole(download(anyShared));
        } else if (choice < 8) {
            send(
                    "shared replacement",
                    form("PUT", "/documents/" + anyShared, "a", content(random.nextLong())),
                    204,
                    409);
        } else if (choice < 9) {
            send("upload of a taken name", form("POST", "/documents", "shared-0", content(random.nextLong())), 409);
        } else {
            liveThroughOneDocument(random);
        }
    }

    private void liveThroughOneDocument(Random random) throws IOException, InterruptedException {
        byte[] first = content(random.nextLong());
        byte[] second = content(random.nextLong());
        long id = upload(UUID.randomUUID().toString(), first);
        boolean mistake = random.nextBoolean();
        String kind = mistake ? "replacement with a caught error" : "replacement with a delete";
        send(kind, form("PUT", "/editor/" + id + "?mistake=" + mistake, "a", second), 200);
        assertThat(Arrays.equals(download(id), mistake ? first : second))
                .as(kind)
                .isTrue();
        if (random.nextBoolean()) {
            send("delete", request("/documents/" + id).DELETE(), 204);
        }
    }

    private long upload(String name, byte[] content) throws IOException, InterruptedException {
        String json = new String(send("upload", form("POST", "/documents", name, content), 201), UTF_8);
        return Long.parseLong(json.replaceFirst(".*\"id\":(\\d+).*", "$1"));
    }

    private byte[] download(long id) throws IOException, InterruptedException {
        return send("download", request("/documents/" + id), 200);
    }

    private byte[] send(String kind, HttpRequest.Builder request, Integer... statuses)
            throws IOException, InterruptedException {
        HttpResponse<byte[]> response = http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        assertThat(response.statusCode()).as(kind).isIn(List.of(statuses));
        counts.merge(kind + " " + response.statusCode(), 1, Integer::sum);
        return response.body();
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(base + path)).timeout(Duration.ofMinutes(5));
    }

    private HttpRequest.Builder form(String method, String path, String name, byte[] content) {
        String boundary = UUID.randomUUID().toString();
        String head = "--" + boundary + "\r\nContent-Disposition: form-data; name=file; filename=" + name
                + "\r\nContent-Type: application/pdf\r\n\r\n";
        return request(path)
                .header("Content-Type", "multipart/form-data; boundary=" + boundary)
                .method(
                        method,
                        HttpRequest.BodyPublishers.ofByteArrays(
                                List.of(head.getBytes(UTF_8), content, ("\r\n--" + boundary + "--").getBytes(UTF_8))));
    }

    /** It starts with its seed, so a reader can tell whether it is whole. One in sixteen is larger than any buffer. */
    private static byte[] content(long seed) {
        Random random = new Random(seed);
        byte[] content = new byte[Long.BYTES + random.nextInt(seed % 16 == 0 ? 300_000 : 8_000)];
        random.nextBytes(content);
        return ByteBuffer.wrap(content).putLong(seed).array();
    }

    private static void assertWhole(byte[] content) {
        assertThat(Arrays.equals(content, content(ByteBuffer.wrap(content).getLong())))
                .as("the content is whole")
                .isTrue();
    }
}
