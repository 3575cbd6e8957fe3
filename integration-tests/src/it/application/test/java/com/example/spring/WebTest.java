package com.example.spring;

import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.STAT;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operation;
import io.github.resourcestore.web.ResourceResponses;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.InputStreamSource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.multipart.FilePart;
import org.springframework.stereotype.Controller;
import org.springframework.test.context.aot.DisabledInAotMode;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.multipart.MultipartFile;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Uploads, downloads, static files and templates, over a real server. */
@DisabledInAotMode
class WebTest {

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final Map<String, String> FILES = Map.of(
            "site/a.css", "0123456789",
            "secret", "secret",
            "templates/hello.html", "<p th:text=\"${name}\"></p><i th:replace=\"~{part}\"></i>",
            "templates/part.html", "<hr>");

    @TempDir
    Path temp;

    private String base;

    static Stream<Arguments> servers() {
        return PatternTest.contexts().filter(arguments -> arguments.get()[1] != WebApplicationType.NONE);
    }

    @ParameterizedTest
    @MethodSource("servers")
    void eachRecipeWorks(Storage storage, WebApplicationType type) throws Exception {
        Class<?> uploads = type == WebApplicationType.SERVLET ? MvcUploads.class : FluxUploads.class;
        SpringApplicationBuilder application = Storage.application(
                        type, FILES, uploads, Downloads.class, BadNames.class, Pages.class)
                .properties(
                        "spring.web.resources.static-locations=store:site/",
                        "spring.thymeleaf.prefix=store:templates/");
        try (ConfigurableApplicationContext context = storage.start(temp, application)) {
            base = "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
            ResourceStore store = context.getBean(ResourceStore.class);

            checkStaticFiles(store);
            checkUploadsAndDownloads(store);
            assertThat(get("/hello").body()).isEqualTo("<p>&lt;you&gt;</p><hr>");
        }
    }

    private void checkStaticFiles(ResourceStore store) throws Exception {
        int before =
                store instanceof CapturingResourceStore log ? log.operations().size() : 0;
        HttpResponse<String> whole = get("/a.css");
        assertThat(whole.body()).isEqualTo("0123456789");
        assertThat(get(
                                "/a.css",
                                "If-Modified-Since",
                                whole.headers().firstValue("Last-Modified").orElseThrow())
                        .statusCode())
                .isEqualTo(304);
        assertThat(get("/a.css", "Range", "bytes=2-3").body()).isEqualTo("23");
        if (store instanceof CapturingResourceStore log) {
            assertThat(log.operations().stream().skip(before).map(Operation::type))
                    .containsExactly(STAT, READ, STAT, STAT, READ);
        }

        store.writeString("site/a.css", "changed");
        assertThat(get("/a.css").body()).isEqualTo("changed");
        for (String missing : List.of("none.css", "x".repeat(300), ".resource-store-lock")) {
            assertThat(get("/" + missing).statusCode()).as(missing).isEqualTo(404);
        }
        assertThat(get("/%2e%2e/secret").statusCode()).isIn(400, 404);
    }

    private void checkUploadsAndDownloads(ResourceStore store) throws Exception {
        String text = "x".repeat(500_000);
        for (String name : List.of("/etc/passwd", "C:\\\\dir\\\\a.txt")) {
            String form = "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"" + name
                    + "\"\r\nContent-Type: " + (name.endsWith(".txt") ? "text/html" : "application/pdf") + "\r\n\r\n"
                    + text + "\r\n--b--\r\n";
            HttpRequest post = HttpRequest.newBuilder(URI.create(base + "/files"))
                    .header("Content-Type", "multipart/form-data; boundary=b")
                    .POST(HttpRequest.BodyPublishers.ofString(form))
                    .build();
            assertThat(CLIENT.send(post, HttpResponse.BodyHandlers.ofString()).statusCode())
                    .isEqualTo(200);
        }
        assertThat(store.find("uploads/**").map(ResourceInfo::path)).containsExactly("uploads/a.txt", "uploads/passwd");
        assertThat(get("/files/a.txt").body()).isEqualTo(text);
        assertThat(get("/files/a.txt", "Range", "bytes=-2").body()).isEqualTo("xx");
        assertThat(get("/files/a.txt").headers().allValues("Content-Type")).containsExactly("application/octet-stream");
        assertThat(get("/files/passwd", "Accept", "text/html, application/json, */*")
                        .headers()
                        .allValues("Content-Type"))
                .containsExactly("application/pdf");
        assertThat(get("/files/" + "x".repeat(300)).statusCode()).isEqualTo(404);
        assertThat(get("/files/none.txt").statusCode()).isEqualTo(404);
    }

    private HttpResponse<String> get(String path, String... header) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path));
        return CLIENT.send(
                (header.length == 0 ? request : request.headers(header)).build(), HttpResponse.BodyHandlers.ofString());
    }

    static WriteOption checkedType(String claimed) {
        boolean known = claimed != null
                && Set.of("application/pdf", "image/jpeg", "image/png").contains(claimed);
        return WriteOption.contentType(known ? claimed : "application/octet-stream");
    }

    @RestController
    record MvcUploads(ResourceStore store) {

        @PostMapping("/files")
        void upload(@RequestParam MultipartFile file) {
            String name = file.getOriginalFilename().replaceAll(".*[/\\\\]", "");
            store.scoped("uploads").writeFrom(name, file, CREATE_NEW, checkedType(file.getContentType()));
        }
    }

    @RestController
    record FluxUploads(ResourceStore store) {

        @PostMapping("/files")
        Mono<Void> upload(@RequestPart FilePart file) {
            String name = file.filename().replaceAll(".*[/\\\\]", "");
            InputStreamSource content = () -> DataBufferUtils.subscriberInputStream(file.content(), 4);
            WriteOption type = checkedType(file.headers().getFirst("Content-Type"));
            return Mono.fromCallable(() -> store.scoped("uploads").writeFrom(name, content, CREATE_NEW, type))
                    .subscribeOn(Schedulers.boundedElastic())
                    .then();
        }
    }

    @RestController
    record Downloads(ResourceStore store) {

        @GetMapping("/files/{name}")
        ResponseEntity<Resource> download(@PathVariable String name) {
            return ResourceResponses.attachment(store.scoped("uploads"), name, name);
        }
    }

    @RestControllerAdvice
    static class BadNames {

        @ExceptionHandler({InvalidResourcePathException.class, ResourceConflictException.class})
        ResponseEntity<Void> refuse(ResourceStoreException ex) {
            return ResponseEntity.status(ex instanceof ResourceConflictException ? 409 : 400)
                    .build();
        }
    }

    @Controller
    static class Pages {

        @GetMapping("/hello")
        String hello(Model model) {
            model.addAttribute("name", "<you>");
            return "hello";
        }
    }
}
