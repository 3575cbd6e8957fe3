package io.github.resourcestore.s3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.s3.S3Stub.Reply;
import io.github.resourcestore.s3.S3Stub.Request;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.web.ResourceResponses;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** What a download asks of S3, with a client that has one connection. */
class DownloadTest {
    @AutoClose
    private final S3Stub s3 = new S3Stub();

    @AutoClose
    private final S3Client client = S3Client.builder()
            .httpClientBuilder(
                    Apache5HttpClient.builder().maxConnections(1).connectionAcquisitionTimeout(Duration.ofSeconds(5)))
            .endpointOverride(s3.endpoint())
            .region(Region.US_EAST_1)
            .forcePathStyle(true)
            .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("dummy", "dummy")))
            .build();

    private final StorageBackend backend = new S3Backend(client, "bucket", "pre");
    private final ResourceStore store = new DefaultResourceStore(backend);

    DownloadTest() throws IOException {}

    private static byte[] noise(int size) {
        byte[] content = new byte[size];
        new Random(size).nextBytes(content);
        return content;
    }

    /** Answers as S3 does, but cuts the connection after so many bytes. */
    private static Reply serve(Request request, byte[] content, String version, int cutAfter) {
        return exchange -> {
            exchange.getResponseHeaders().set("ETag", '"' + version + '"');
            if (request.method().equals("HEAD")) {
                exchange.getResponseHeaders().set("Content-Length", String.valueOf(content.length));
                exchange.sendResponseHeaders(200, -1);
                return;
            }
            String range = request.header("Range");
            String[] bounds = (range == null ? "0-" + (content.length - 1) : range.substring(6)).split("-", -1);
            int start = Integer.parseInt(bounds[0]);
            int length = Integer.parseInt(bounds[1]) + 1 - start;
            if (range != null) {
                exchange.getResponseHeaders().set("Content-Range", range.replace('=', ' ') + "/" + content.length);
            }
            exchange.sendResponseHeaders(range == null ? 200 : 206, length);
            exchange.getResponseBody().write(content, start, Math.min(length, cutAfter));
            exchange.getResponseBody().flush();
        };
    }

    @ParameterizedTest
    @ValueSource(ints = {100_000, 20 << 20})
    void aDownloadIsOneLookAndOneGet(int size) throws IOException {
        byte[] content = noise(size);
        s3.script = request -> serve(request, content, "v-1", size);
        ResourceStore decorated = new DefaultResourceStore(new ForwardingBackend() {
            @Override
            protected StorageBackend delegate() {
                return backend;
            }

            @Override
            protected boolean isTransparent() {
                return true;
            }
        });

        Resource body = ResourceResponses.inline(decorated.scoped("dir"), "a").getBody();

        assertThat(Arrays.equals(body.getContentAsByteArray(), content)).isTrue();
        assertThat(s3.kinds()).containsExactly("HEAD", "GET");
    }

    @Test
    void closingAHugeObjectEarlyFreesTheOnlyConnection() {
        s3.reply(S3Stub.body(1L << 42, 1L << 42));

        for (int i = 0; i < 3; i++) {
            assertThat(store.<byte[]>read("a", in -> in.readNBytes(1024))).hasSize(1024);
        }
    }

    @Test
    void skippingToARangeCostsNoRequest() throws IOException {
        byte[] content = noise(1_000_000);
        s3.script = request -> serve(request, content, "v-1", content.length);

        try (InputStream in = ResourceResponses.inline(store, "a").getBody().getInputStream()) {
            in.skipNBytes(999_900);
            assertThat(in.readAllBytes()).isEqualTo(Arrays.copyOfRange(content, 999_900, 1_000_000));
        }

        assertThat(s3.kinds()).containsExactly("HEAD", "GET");
        assertThat(s3.requests.get(1).header("Range")).isEqualTo("bytes=999900-999999");
    }

    @Test
    void anObjectThatIsReplacedAfterTheLookIsNotSentUnderItsOldHeaders() {
        s3.script = request -> serve(request, noise(10), request.method().equals("HEAD") ? "v-1" : "v-2", 10);

        Resource body = ResourceResponses.inline(store, "a").getBody();

        assertThatThrownBy(body::getContentAsByteArray).hasMessageContaining("503");
    }

    @Test
    void afterADownloadEachLookIsARequestAgain() {
        s3.script = s3.model::answer;
        s3.model.put("a", "old", Map.of());
        ResourceResponses.inline(store, "a");

        s3.model.put("a", "longer", Map.of());

        assertThat(store.stat("a").orElseThrow().size()).isEqualTo(6);
    }

    @Test
    void aPdfWithACharsetThatJavaDoesNotKnowIsAPdf() {
        s3.script = s3.model::answer;
        s3.model.put("a", "%PDF", Map.of("content-type", "application/pdf; charset=binary"));

        ResponseEntity<Resource> response = ResourceResponses.inline(store, "a");

        assertThat(response.getHeaders().getContentType()).hasToString("application/pdf");
        assertThat(response.getHeaders().getFirst("Content-Security-Policy")).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 12_000_000})
    void aReadResumesEachTimeThatItsConnectionIsCut(int size) {
        byte[] content = noise(size);
        s3.script = request -> serve(request, content, "v-1", size / 5);

        assertThat(Arrays.equals(store.readBytes("a"), content)).isTrue();
        assertThat(s3.requests).hasSize(5);
    }

    @Test
    void itDoesNotResumeIntoAnotherVersion() {
        AtomicInteger version = new AtomicInteger();
        s3.script = request -> serve(request, noise(100), "v-" + version.incrementAndGet(), 50);

        assertThatThrownBy(() -> store.readBytes("a")).hasMessageContaining("replaced or deleted while");
    }

    @Test
    void itGivesUpOnConnectionsThatBringNothing() {
        s3.script = request -> serve(request, noise(100), "v-1", request.header("Range") == null ? 50 : 0);

        assertThatThrownBy(() -> store.readBytes("a")).hasMessageContaining("Cannot read 'a'");
        assertThat(s3.requests).hasSize(4);
    }

    /** Without its own limit, the check would end with a read timeout after each of the SDK's attempts. */
    @Test
    void theHealthCheckGivesUpOnAServerThatDoesNotAnswer() {
        CompletableFuture<Void> done = new CompletableFuture<>();
        s3.script = request -> exchange -> done.join();

        try {
            assertThatThrownBy(new DefaultResourceStore(backend)::checkAvailable)
                    .hasMessageContaining("4000 millis");
        } finally {
            done.complete(null);
        }
    }
}
