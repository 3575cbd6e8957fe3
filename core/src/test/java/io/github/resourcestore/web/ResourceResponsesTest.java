package io.github.resourcestore.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.head;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.io.Resource;
import org.springframework.http.ResponseEntity;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.servlet.RequestBuilder;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.ShallowEtagHeaderFilter;

/** In Spring MVC. The outside projects repeat the essentials on real servers, and in WebFlux. */
class ResourceResponsesTest {
    private final StorageBackend memory = new MemoryBackend();
    private ResourceStore store = new DefaultResourceStore(memory);

    private MockHttpServletResponse send(RequestBuilder request) throws Exception {
        return MockMvcBuilders.standaloneSetup(new Sender(store))
                .addFilter(new ShallowEtagHeaderFilter())
                .build()
                .perform(request)
                .andReturn()
                .getResponse();
    }

    static Stream<Arguments> texts() {
        String utf8 = "text/plain;charset=UTF-8";
        return Stream.of(
                arguments("Grüße".getBytes(UTF_8), utf8),
                arguments("\uFEFFa".getBytes(UTF_8), utf8),
                arguments(("-".repeat(8191) + "😀".repeat(9000)).getBytes(UTF_8), utf8),
                arguments(("-".repeat(500_000) + "ü").getBytes(UTF_8), utf8),
                arguments(("-".repeat(2_000_000) + "ü").getBytes(UTF_8), utf8),
                arguments(new byte[0], "text/plain"),
                arguments("-".repeat(500_000).getBytes(UTF_8), "text/plain"),
                arguments("Grüße".getBytes(ISO_8859_1), "text/plain"),
                arguments(("-".repeat(8191) + "Ä-").getBytes(ISO_8859_1), "text/plain"),
                arguments("Café".getBytes(ISO_8859_1), "text/plain"),
                arguments("Grüße".getBytes(UTF_16), "text/plain"));
    }

    @ParameterizedTest(name = "{index}: {1}")
    @MethodSource("texts")
    void textGetsACharsetIfItNeedsUtf8(byte[] content, String type) throws Exception {
        store.writeBytes("notes.txt", content);

        MockHttpServletResponse response = send(get("/inline/notes.txt"));

        assertThat(response.getContentType()).isEqualTo(type);
        assertThat(response.getContentAsByteArray()).isEqualTo(content);
        assertThat(store.metadata("notes.txt").contentType()).isEqualTo("text/plain");
    }

    @Test
    void aTypeThatTheCallerHasChosenStays() throws Exception {
        store.writeString("notes.txt", "Grüße");

        assertThat(send(get("/as-csv/notes.txt")).getContentType()).isEqualTo("text/csv");
    }

    @Test
    void aStoredCharsetStays() throws Exception {
        store.writeString("a", "Grüße", WriteOption.contentType("text/plain;charset=ISO-8859-1"));

        assertThat(send(get("/inline/a")).getContentType()).isEqualTo("text/plain;charset=ISO-8859-1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            application/pdf; charset=binary       | application/pdf                 |
            application/pdf;charset=UTF-8         | application/pdf;charset=UTF-8   |
            image/png; charset=binary; a=b; q=x   | image/png;a=b                   | sandbox
            */*                                   | application/octet-stream        | sandbox
            application/pdf, text/html            | application/octet-stream        | sandbox
            video/webm                            | video/webm                      | script-src 'none'
            audio/ogg;codecs="opus, a"            | audio/ogg;codecs="opus, a"      | script-src 'none'
            video/x+xml                           | video/x+xml                     | sandbox
            video/webm;a=',text/xsl;b='           |                                 | sandbox
            """)
    void whatAnotherToolHasStoredIsSentAsItsTypeAndCannotRun(String stored, String sent, String policy)
            throws IOException {
        memory.write(StorePath.of("a"), new byte[1], WriteMode.REPLACE.keeping(Map.of("Content-Type", stored)));

        ResponseEntity<Resource> response = ResourceResponses.inline(store, "a");

        assertThat(response.getHeaders().getFirst("Content-Security-Policy")).isEqualTo(policy);
        if (sent != null) {
            assertThat(response.getHeaders().getFirst("Content-Type")).isEqualTo(sent);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                                | filename="a.pdf"
            ` `                 | filename="a.pdf"
            Q&A [1+1]!.pdf      | filename="Q&A [1+1]!.pdf"
            O'Brien, Résumé.pdf | filename="O'Brien, R_sum_.pdf"; filename*=UTF-8''O%27Brien%2C%20R%C3%A9sum%C3%A9.pdf
            a";b=%41/c          | filename="a__b__41_c"; filename*=UTF-8''a%22%3Bb%3D%2541%2Fc
            """)
    void theNameOfAnAttachment(String name, String parameters) {
        store.writeString("dir/a.pdf", "");

        assertThat(ResourceResponses.attachment(store, "dir/a.pdf", name)
                        .getHeaders()
                        .getFirst("Content-Disposition"))
                .isEqualTo("attachment; " + parameters);
    }

    @Test
    void aMatchingTagOutranksAnOldDate() throws Exception {
        String tag = '"' + store.writeString("a", "content").version() + '"';

        MockHttpServletResponse response = send(get("/inline/a")
                .header("If-Match", tag)
                .header("If-Unmodified-Since", "Mon, 01 Jan 2001 00:00:00 GMT"));

        assertThat(response.getStatus()).isEqualTo(200);
        assertThat(response.getContentAsString()).isEqualTo("content");
    }

    @Test
    void aRangeIsRightInAnEntityThatTheCallerHasRebuilt() throws Exception {
        store.writeString("a", "0123456789");

        MockHttpServletResponse response = send(get("/rebuilt/a").header("Range", "bytes=2-4"));

        assertThat(response.getStatus()).isEqualTo(206);
        assertThat(response.getContentAsString()).isEqualTo("234");
    }

    /** The back end only claims that size, so that the mock need not hold it. */
    @Test
    void threeGibibytesGetPastAnEtagFilter() throws Exception {
        store = new DefaultResourceStore(new ForwardingBackend() {
            @Override
            protected StorageBackend delegate() {
                return memory;
            }

            @Override
            public Optional<ResourceInfo> stat(StorePath path) {
                return Optional.of(ResourceInfo.file("a", 3L << 30, Instant.EPOCH, "v"));
            }

            @Override
            public OpenFile read(StorePath path, long offset, long length) {
                return new OpenFile(InputStream.nullInputStream(), 0);
            }
        });

        assertThat(Stream.of(
                        send(get("/inline/a")),
                        send(head("/inline/a")),
                        send(get("/inline/a").header("Range", "bytes=1-"))))
                .extracting(response -> response.getStatus() + " " + response.getHeader("Content-Length"))
                .containsExactly("200 3221225472", "200 3221225472", "206 3221225471");
    }

    @RestController
    record Sender(ResourceStore store) {

        @GetMapping("/inline/{path}")
        ResponseEntity<Resource> inline(@PathVariable String path) {
            return ResourceResponses.inline(store, path);
        }

        @GetMapping("/as-csv/{path}")
        ResponseEntity<Resource> asCsv(@PathVariable String path) {
            Resource body = ResourceResponses.inline(store, path).getBody();
            return ResponseEntity.ok().header("Content-Type", "text/csv").body(body);
        }

        @GetMapping("/rebuilt/{path}")
        ResponseEntity<Resource> rebuilt(@PathVariable String path) {
            ResponseEntity<Resource> response = ResourceResponses.inline(store, path);
            return ResponseEntity.ok().headers(response.getHeaders()).body(response.getBody());
        }
    }
}
