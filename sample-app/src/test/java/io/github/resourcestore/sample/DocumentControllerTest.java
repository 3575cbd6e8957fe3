package io.github.resourcestore.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpStatus;
import org.springframework.mock.web.MockMultipartFile;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

@WebMvcTest(DocumentController.class)
@ActiveProfiles("serve")
class DocumentControllerTest {

    @Autowired
    CapturingResourceStore store;

    @Autowired
    MockMvcTester mvc;

    private MvcTestResult upload(String name) {
        return mvc.post()
                .uri("/documents")
                .multipart()
                .file(new MockMultipartFile("file", name, null, "new".getBytes(UTF_8)))
                .exchange();
    }

    @Test
    void storesAndListsAnUpload() {
        assertThat(upload("a b.txt")).hasStatus(HttpStatus.CREATED);

        assertThat(store).file("documents/a b.txt").hasContent("new");
        assertThat(mvc.get().uri("/documents"))
                .bodyJson()
                .extractingPath("$[0].path")
                .isEqualTo("a b.txt");
    }

    @Test
    void neverOverwrites() {
        store.given("documents/a.txt", "old");

        assertThat(upload("a.txt")).hasStatus(HttpStatus.CONFLICT);
        assertThat(store).file("documents/a.txt").hasContent("old");
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", "a/..", "a/", "a\r\nSet-Cookie: x", ""})
    void refusesABadName(String name) {
        assertThat(upload(name)).hasStatus(HttpStatus.BAD_REQUEST);
        assertThat(store).hasNoWrites();
    }

    @Test
    void servesARangeWithoutReadingWhatItSkips() {
        store.given("documents/a.txt", "x".repeat(100_000) + "tail");

        assertThat(mvc.get().uri("/documents/a.txt").header("Range", "bytes=100000-"))
                .hasStatus(HttpStatus.PARTIAL_CONTENT)
                .hasHeader("Content-Range", "bytes 100000-100003/100004")
                .hasBodyTextEqualTo("tail");
        assertThat(store.operations().stream().mapToLong(Operation::bytes).sum())
                .isEqualTo(4);
    }

    @Test
    void keepsANameInsideItsHeader() {
        store.given("documents/é\" x=y.html", "<script>");

        assertThat(mvc.get().uri("/documents/{name}", "é\" x=y.html"))
                .hasHeader("Content-Length", "8")
                .headers()
                .hasHeaderSatisfying("Content-Disposition", values -> {
                    assertThat(values.get(0)).startsWith("attachment;").matches("\\p{ASCII}+");
                    assertThat(ContentDisposition.parse(values.get(0)).getFilename())
                            .isEqualTo("é\" x=y.html");
                });
    }

    @Test
    void deletesOnlyInItsFolder() {
        store.given("documents/a.txt", "a");
        store.given("index.json", "[]");

        assertThat(mvc.delete().uri("/documents?path=a.txt")).hasStatus(HttpStatus.NO_CONTENT);
        assertThat(mvc.delete().uri("/documents?path=../index.json")).hasStatus(HttpStatus.BAD_REQUEST);
        assertThat(store).hasOnlyFiles("index.json");
    }

    @Test
    void findsNothingOutsideItsFolder() {
        store.given("index.json", "[]");

        assertThat(mvc.get().uri("/documents/index.json")).hasStatus(HttpStatus.NOT_FOUND);
    }

    @ParameterizedTest
    @ValueSource(strings = {"../a.txt", "/etc/a.txt", "C:\\dir\\a.txt"})
    void keepsOnlyTheFileName(String name) {
        assertThat(upload(name)).hasStatus(HttpStatus.CREATED);
        assertThat(store).hasOnlyFiles("documents/a.txt");
    }

    @Test
    void sendsTheStoredHeaders() {
        store.given(
                "documents/a",
                "a",
                WriteOption.contentType("text/csv"),
                WriteOption.cacheControl("no-store"),
                WriteOption.contentDisposition("inline"),
                WriteOption.contentEncoding("br"));
        assertThat(mvc.get().uri("/documents/a"))
                .hasContentTypeCompatibleWith("text/csv")
                .hasHeader("Cache-Control", "no-store")
                .hasHeader("Content-Disposition", "inline")
                .hasHeader("Content-Encoding", "br")
                .hasHeader("Content-Security-Policy", "sandbox");
    }
}
