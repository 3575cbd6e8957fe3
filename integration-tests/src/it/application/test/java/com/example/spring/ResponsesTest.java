package com.example.spring;

import static io.github.resourcestore.test.OperationType.READ;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operation;
import io.github.resourcestore.web.ResourceResponses;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.Resource;
import org.springframework.http.ContentDisposition;
import org.springframework.http.ResponseEntity;
import org.springframework.test.context.aot.DisabledInAotMode;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** What a client gets from {@code ResourceResponses}, over a real MVC or WebFlux server. */
@DisabledInAotMode
class ResponsesTest {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private String base;

    static Stream<Arguments> servers() {
        return WebTest.servers();
    }

    @ParameterizedTest
    @MethodSource("servers")
    void aClientGetsWhatItAsksFor(Storage storage, WebApplicationType type, @TempDir Path temp) throws Exception {
        try (ConfigurableApplicationContext context =
                storage.start(temp, Storage.application(type, Map.of(), Sender.class))) {
            base = "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
            ResourceStore store = context.getBean(ResourceStore.class);
            store.writeString(
                    "a",
                    "0123456789",
                    WriteOption.contentType("application/pdf"),
                    WriteOption.cacheControl("max-age=5"),
                    WriteOption.contentEncoding("identity"));

            checkHeadersAndConditions(store);
            checkRanges();
            checkUnusualRangesAndConditions();
            checkText(store);
            checkPages(store);
            checkNames();
            if (store instanceof CapturingResourceStore capturing) {
                checkOnlyTheRangeIsRead(capturing);
                checkRivalsAndFailures(capturing);
            }
        }
    }

    private void checkHeadersAndConditions(ResourceStore store) throws Exception {
        HttpResponse<String> whole = get("a", "Accept", "text/html, application/json;q=0.9");
        String tag = "\"" + store.stat("a").orElseThrow().version() + "\"";
        assertThat(whole.body()).isEqualTo("0123456789");
        Map.of(
                        "Content-Type",
                        "application/pdf",
                        "Content-Length",
                        "10",
                        "Cache-Control",
                        "max-age=5",
                        "Content-Encoding",
                        "identity",
                        "Content-Disposition",
                        "inline; filename=\"a\"",
                        "ETag",
                        tag,
                        "Accept-Ranges",
                        "bytes")
                .forEach((name, value) ->
                        assertThat(whole.headers().allValues(name)).as(name).containsExactly(value));
        assertThat(get("a", "If-None-Match", tag).statusCode()).isEqualTo(304);
        assertThat(get("a", "If-Modified-Since", header(whole, "Last-Modified")).statusCode())
                .isEqualTo(304);
        assertThat(get("a", "Range", "bytes=2-3", "If-Range", tag).body()).isEqualTo("23");
        for (String missing : List.of("none", "../a", "", ".resource-store-lock")) {
            assertThat(get(missing).statusCode()).as(missing).isEqualTo(404);
        }
        store.writeString("empty", "");
        assertThat(header(get("empty"), "Content-Length")).isEqualTo("0");
    }

    private void checkRanges() throws Exception {
        HttpResponse<String> end = get("a", "Range", "bytes=-2");
        assertThat(List.of(end.statusCode(), end.body(), header(end, "Content-Range")))
                .containsExactly(206, "89", "bytes 8-9/10");
        assertThat(get("a", "Range", "bytes=0-1,8-9").body())
                .containsSubsequence("\n01\r", "\n89\r")
                .endsWith("--");
        assertThat(get("a", "Range", "bytes=20-"))
                .extracting(HttpResponse::statusCode, HttpResponse::body)
                .containsExactly(416, "");
        assertThat(get("a", "Range", "bytes=2-3", "If-Range", "\"older\"").body())
                .isEqualTo("0123456789");
        assertThat(get("a", "Range", "bytes=6-7,0-1,2-3").body()).containsSubsequence("\n67\r", "\n01\r", "\n23\r");
        assertThat(send("/later?path=a", "Range", "bytes=-2").body()).isEqualTo("89");
        assertThat(send("/later?path=none").statusCode()).isEqualTo(404);
        assertThat(send("/unrelated").body()).isEqualTo("text");
    }

    private void checkUnusualRangesAndConditions() throws Exception {
        for (String ranges : List.of("items=0-1", "bytes=0-4,5-9", "bytes=0-1,50-60")) {
            assertThat(get("a", "Range", ranges))
                    .as(ranges)
                    .extracting(HttpResponse::statusCode, HttpResponse::body)
                    .containsExactly(200, "0123456789");
        }
        assertThat(get("a", "Range", "bytes=50-", "If-None-Match", header(get("a"), "ETag"))
                        .statusCode())
                .isEqualTo(304);
        assertThat(head("Range", "bytes=50-").statusCode()).isEqualTo(200);
        assertThat(get("a", "If-Unmodified-Since", header(get("a"), "Last-Modified"))
                        .statusCode())
                .isEqualTo(200);
        assertThat(get(
                        "a",
                        "If-Match",
                        header(get("a"), "ETag"),
                        "If-Unmodified-Since",
                        "Mon, 01 Jan 2001 00:00:00 GMT"))
                .extracting(HttpResponse::statusCode, HttpResponse::body)
                .containsExactly(200, "0123456789");
        assertThat(List.of(
                        get("a", "Range", "bytes=2-3", "If-Match", "\"older\""),
                        get("a", "If-Unmodified-Since", "Mon, 01 Jan 2001 00:00:00 GMT")))
                .allSatisfy(refusal -> {
                    assertThat(refusal.statusCode()).isEqualTo(412);
                    assertThat(refusal.headers().map()).doesNotContainKeys("cache-control", "etag");
                });
    }

    private HttpResponse<String> head(String header, String value) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(base + "/inline?path=a"))
                .header(header, value)
                .method("HEAD", HttpRequest.BodyPublishers.noBody())
                .build();
        return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
    }

    private void checkPages(ResourceStore store) throws Exception {
        store.writeString("p.html", "<script>");
        store.writeString("p.svg", "<script>");
        store.writeString("bytes.html", "<script>", WriteOption.contentType("application/octet-stream"));
        for (String page : List.of("p.html", "p.svg")) {
            HttpResponse<String> response = get(page);
            assertThat(header(response, "Content-Security-Policy")).isEqualTo("sandbox");
            assertThat(header(response, "X-Content-Type-Options")).isEqualTo("nosniff");
            assertThat(header(response, "Content-Disposition")).startsWith("attachment;");
            assertThat(header(response, "Cache-Control")).isEqualTo("private, no-cache");
        }
        assertThat(header(get("bytes.html"), "Content-Type")).isEqualTo("application/octet-stream");
    }

    private void checkText(ResourceStore store) throws Exception {
        store.writeString("notes.txt", "Grüße");
        store.writeString("ascii.txt", "Hello");

        assertThat(header(get("notes.txt"), "Content-Type")).isEqualToIgnoringCase("text/plain;charset=UTF-8");
        assertThat(get("notes.txt").body()).isEqualTo("Grüße");
        assertThat(header(get("ascii.txt"), "Content-Type")).isEqualTo("text/plain");
    }

    private void checkOnlyTheRangeIsRead(CapturingResourceStore store) throws Exception {
        store.given("large", "-".repeat(100_000) + "end");

        assertThat(get("large", "Range", "bytes=-3").body()).isEqualTo("end");
        assertThat(get("large", "Range", "bytes=0-1,-3").body()).containsSubsequence("\n--\r", "\nend\r");

        assertThat(store.operations())
                .filteredOn(operation ->
                        operation.type() == READ && operation.path().equals("large"))
                .extracting(Operation::bytes)
                .containsExactly(3L, 2L, 3L);
    }

    private void checkNames() throws Exception {
        for (String name : List.of("é \"1\"; x=y.pdf", "a\r\nSet-Cookie: b=c", "50%20\\.pdf")) {
            assertThat(savedAs(name)).isEqualTo(name);
        }
        assertThat(savedAs(" ")).isEqualTo("a");
        assertThat(savedAs("x".repeat(1000) + ".pdf")).hasSize(255).endsWith(".pdf");
    }

    private String savedAs(String name) throws Exception {
        HttpResponse<String> response = send("/attachment?name=" + URLEncoder.encode(name, StandardCharsets.UTF_8));
        assertThat(response.headers().firstValue("Set-Cookie")).isEmpty();
        ContentDisposition disposition = ContentDisposition.parse(header(response, "Content-Disposition"));
        assertThat(disposition.isAttachment()).isTrue();
        return disposition.getFilename();
    }

    /** New content under the old length and tag would be a damaged download. */
    private void checkRivalsAndFailures(CapturingResourceStore store) throws Exception {
        store.on(READ, "a").times(1).fail();
        assertThat(header(head("Accept", "*/*"), "Content-Length")).isEqualTo("10");
        HttpResponse<String> unopened = get("a");
        store.on(READ, "a").times(1).afterBytes(0).fail();
        HttpResponse<String> unread = get("a");
        store.on(READ, "a").times(1).afterBytes(2).fail();
        HttpResponse<String> unskipped = get("a", "Range", "bytes=4-8");
        store.on(READ, "a").times(1).run(() -> store.given("a", "new"));
        List<HttpResponse<String>> failures = List.of(unopened, unread, unskipped, get("a"));
        assertThat(failures).extracting(HttpResponse::statusCode).containsExactly(500, 500, 500, 503);
        assertThat(failures)
                .allSatisfy(failure -> assertThat(failure.headers().map())
                        .doesNotContainKeys("cache-control", "etag", "content-encoding"));
        store.on(READ, "a").times(1).run(() -> store.delete("a"));
        assertThat(get("a").statusCode()).isEqualTo(404);
        store.verifyClean();
    }

    @Test
    void aFileWithoutAUsableTypeIsStillSent() throws Exception {
        StorageBackend memory = new MemoryBackend();
        memory.write(StorePath.of("a.csv"), new byte[1], WriteMode.REPLACE.keeping(Map.of("Content-Type", "nonsense")));
        ResourceStore withoutMetadata = new DefaultResourceStore(new ForwardingBackend() {
            @Override
            protected StorageBackend delegate() {
                return memory;
            }
        });

        assertThat(ResourceResponses.inline(withoutMetadata, "a.csv")
                        .getHeaders()
                        .getContentType())
                .hasToString("text/csv");
        assertThat(ResourceResponses.inline(new DefaultResourceStore(memory), "a.csv")
                        .getHeaders()
                        .getContentType())
                .hasToString("application/octet-stream");
    }

    private static String header(HttpResponse<String> response, String name) {
        return String.join(", ", response.headers().allValues(name));
    }

    private HttpResponse<String> get(String path, String... headers) throws Exception {
        return send("/inline?path=" + path, headers);
    }

    private HttpResponse<String> send(String address, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + address));
        return CLIENT.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    @RestController
    record Sender(ResourceStore store) {

        @GetMapping("/inline")
        ResponseEntity<Resource> inline(@RequestParam String path) {
            return ResourceResponses.inline(store, path);
        }

        @GetMapping("/later")
        Mono<ResponseEntity<Resource>> download(@RequestParam String path) {
            return Mono.fromCallable(() -> ResourceResponses.inline(store, path))
                    .subscribeOn(Schedulers.boundedElastic());
        }

        @GetMapping("/unrelated")
        Mono<ResponseEntity<?>> unrelated() {
            return Mono.just(ResponseEntity.ok("text"));
        }

        @GetMapping("/attachment")
        ResponseEntity<Resource> attachment(@RequestParam String name) {
            return ResourceResponses.attachment(store, "a", name);
        }
    }
}
