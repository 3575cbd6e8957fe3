package io.github.resourcestore.autoconfigure.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.link.Link;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.http.ContentDisposition;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;

/** What the endpoint does with a good link. */
class LinkTransferTest {
    private static final Duration MINUTE = Site.MINUTE;

    @AutoClose
    private final Site site;

    private final ResourceStore store;

    LinkTransferTest(@TempDir Path folder) {
        site = new Site(folder, List.of());
        store = site.context.getBean("other", ResourceStore.class);
    }

    @Test
    void anUploadsOptionsComeBackAsADownloadsHeaders() throws Exception {
        Map<String, String> headers = Map.of(
                "Content-Type",
                "application/x-www-form-urlencoded",
                "Cache-Control",
                "max-age=5",
                "Content-Disposition",
                "inline",
                "Content-Encoding",
                "br");
        assertThat(site.put(
                        store.signUpload(
                                "a", MINUTE, 3, ResourceMetadata.of("", headers).toOptions()),
                        "a=b"))
                .isEqualTo(200);
        MockHttpServletResponse response = site.get(store.signDownload("a", MINUTE));
        assertThat(response.getContentAsString()).isEqualTo("a=b");
        headers.forEach((name, value) -> assertThat(response.getHeader(name)).isEqualTo(value));
        assertThat(site.get(store.signDownload("missing", MINUTE)).getStatus()).isEqualTo(404);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b+c", "100%25", "a&store=own", "a?b#c", "é/😀", "a;b=c", "\"'<>", "%2F", " ", "..."})
    void anAwkwardNameStaysItself(String name) throws Exception {
        assertThat(site.put(store.scoped(name).signUpload(name, MINUTE, 1, WriteOption.metadata("name", name)), "a"))
                .isEqualTo(200);
        assertThat(store.metadata(name + "/" + name).custom()).containsEntry("name", name);
        assertThat(site.get(store.signDownload(name + "/" + name, MINUTE)).getContentAsString())
                .isEqualTo("a");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a.txt",
                "a\r\nSet-Cookie: x=y",
                "a\"; filename=\"b.exe",
                "a\\",
                "résumé 😀.pdf",
                "%41",
                "=?UTF-8?Q?a?="
            })
    void aFileNameStaysTextInItsHeader(String name) throws Exception {
        store.writeString("a", "", WriteOption.contentDisposition("inline"));
        String header = site.get(store.signDownload("a", MINUTE, name)).getHeader("Content-Disposition");
        assertThat(header).matches("attachment; filename=\"[\\w .()-]+\"(; filename\\*=UTF-8''[\\w%.-]+)?");
        assertThat(ContentDisposition.parse(header).getFilename()).isEqualTo(name);
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"", " "})
    void withoutANameADownloadHasTheFilesOwn(String name) throws Exception {
        store.writeString("dir/a.pdf", "");

        assertThat(site.get(store.signDownload("dir/a.pdf", MINUTE, name)).getHeader("Content-Disposition"))
                .isEqualTo("attachment; filename=\"a.pdf\"");
    }

    @Test
    void aLongNameKeepsItsEnd() throws Exception {
        store.writeString("a", "");

        assertThat(site.get(store.signDownload("a", MINUTE, "x".repeat(999) + ".pdf"))
                        .getHeader("Content-Disposition"))
                .isEqualTo("attachment; filename=\"" + "x".repeat(251) + ".pdf\"");
    }

    @ParameterizedTest
    @CsvSource({"Grüße, text/plain;charset=UTF-8", "Hello, text/plain"})
    void textIsShownAsItWasWritten(String text, String type) throws Exception {
        store.writeString("notes.txt", text);

        MockHttpServletResponse response = site.get(store.signDownload("notes.txt", MINUTE));

        assertThat(response.getContentType()).isEqualTo(type);
        assertThat(response.getContentAsString()).isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource({
        "text/html, attachment",
        "image/svg+xml, attachment",
        "TEXT/HTML, attachment",
        "text/xsl, inline",
        "application/pdf;a=b, inline"
    })
    void whatCouldHoldAScriptIsSandboxed(String type, String kind) throws Exception {
        store.writeString("a", "<script>", WriteOption.contentType(type));
        MockHttpServletResponse response = site.get(store.signDownload("a", MINUTE));
        assertThat(response.getHeader("Content-Security-Policy")).isEqualTo("sandbox");
        assertThat(response.getHeader("X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(response.getHeader("Content-Disposition")).startsWith(kind);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bytes=2-4|206|bytes 2-4/10|234",
                "bytes=8-|206|bytes 8-9/10|89",
                "bytes=-3|206|bytes 7-9/10|789",
                "bytes=5-99|206|bytes 5-9/10|56789",
                "bytes=0-1,4-5|200||0123456789",
                "lines=1|200||0123456789",
                "bytes=10-|416|bytes */10|The range lies beyond the file's end."
            })
    void aRangeIsServed(String range, int status, String contentRange, String body) throws Exception {
        store.writeString("a", "0123456789");
        MockHttpServletResponse response = site.get(store.signDownload("a", MINUTE), "Range", range);
        assertThat(response.getStatus()).isEqualTo(status);
        assertThat(response.getHeader("Content-Range")).isEqualTo(contentRange);
        assertThat(response.getContentAsString().strip()).isEqualTo(body);
    }

    @Test
    void conditionsAreTestedOnThePresentVersion() throws Exception {
        store.writeString("a", "old");
        SignedRequest link = store.signDownload("a", MINUTE);
        String tag = site.get(link).getHeader("ETag");
        assertThat(site.get(link, "If-None-Match", "\"x\", W/" + tag).getStatus())
                .isEqualTo(304);
        assertThat(site.get(link, "If-Modified-Since", site.get(link).getHeader("Last-Modified"))
                        .getStatus())
                .isEqualTo(304);
        assertThat(site.get(link, "If-Range", tag, "Range", "bytes=1-").getContentAsString())
                .isEqualTo("ld");
        store.writeString("a", "new");
        assertThat(site.get(link, "If-None-Match", tag).getContentAsString()).isEqualTo("new");
        assertThat(site.get(link, "If-Range", tag, "Range", "bytes=1-").getContentAsString())
                .isEqualTo("new");
        assertThat(site.get(link, "If-Match", tag).getStatus()).isEqualTo(412);
        assertThat(site.get(link, "If-Unmodified-Since", "Mon, 01 Jan 2001 00:00:00 GMT")
                        .getStatus())
                .isEqualTo(412);
    }

    @Test
    void aDateInIfRangeGetsTheWholeFile() throws Exception {
        store.writeString("a", "new");
        SignedRequest link = store.signDownload("a", MINUTE);

        MockHttpServletResponse response =
                site.get(link, "If-Range", site.get(link).getHeader("Last-Modified"), "Range", "bytes=1-");

        assertThat(response.getStatus()).isEqualTo(200);
        assertThat(response.getContentAsString()).isEqualTo("new");
    }

    @ParameterizedTest
    @CsvSource({
        "a, If-None-Match, *, 412",
        "b, If-None-Match, *, 200",
        "a, If-Match, '\"stale\"', 412",
        "a, If-Match, *, 200",
        "b, If-Match, *, 412"
    })
    void anUploadsOwnConditionCounts(String path, String header, String value, int status) throws Exception {
        store.writeString("a", "old");

        assertThat(site.send(Site.request(store.signUpload(path, MINUTE, 3))
                                .header(header, value)
                                .content("new"))
                        .getStatus())
                .isEqualTo(status);

        assertThat(store.exists(path) && store.readString(path).equals("new")).isEqualTo(status == 200);
    }

    @Test
    void aFileThatIsReplacedWhileItIsOpenedIsSentWithItsOwnHeaders() throws Exception {
        store.writeString("a", "old", WriteOption.contentType("application/pdf"));
        ResourceStore raced = Mockito.spy(store);
        Mockito.doAnswer(call -> {
                    store.writeString("a", "<script>", WriteOption.contentType("text/html"));
                    return call.callRealMethod();
                })
                .doCallRealMethod()
                .when(raced)
                .newInputStream("a", 0, 3);
        MockHttpServletResponse response = new MockHttpServletResponse();
        new LinkDownload(
                        raced,
                        new Link("GET", "", "a", Instant.MAX, null, 0, WriteMode.REPLACE),
                        new MockHttpServletRequest(),
                        response)
                .send();
        assertThat(response.getContentType() + response.getContentAsString()).isEqualTo("text/html<script>");
    }

    @Test
    void aPageOfAnotherOriginMayUseALinkButNotItsCookies() throws Exception {
        MockHttpServletResponse preflight = site.send(
                MockMvcRequestBuilders.options(store.signUpload("a", MINUTE, 1).uri())
                        .header("Origin", "https://other.invalid")
                        .header("Access-Control-Request-Method", "PUT"));
        assertThat(preflight.getHeader("Access-Control-Allow-Origin")).isEqualTo("*");
        assertThat(preflight.getHeader("Access-Control-Allow-Credentials")).isNull();
    }
}
