package com.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.OperationType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.http.HttpStatus;
import org.springframework.mock.web.DelegatingServletInputStream;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** What a client of a real server gets from a link, among the filters and advice that applications have. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@AutoConfigureTestResourceStore
@Import(LinkFailureTest.Surroundings.class)
class LinkFailureTest {

    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @Autowired
    CapturingResourceStore store;

    private HttpResponse<String> get(SignedRequest link) throws IOException, InterruptedException {
        return client.send(HttpRequest.newBuilder(link.uri()).build(), HttpResponse.BodyHandlers.ofString());
    }

    /** As most clients do, it sends everything before it reads the reply. */
    private static String put(SignedRequest link, int size, String header) throws IOException {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), link.uri().getPort())) {
            StringBuilder head = new StringBuilder("PUT " + link.uri().getRawPath() + "?"
                    + link.uri().getRawQuery() + " HTTP/1.1\r\nHost: localhost\r\n");
            link.headers().forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
            socket.getOutputStream()
                    .write((head + header + "\r\nContent-Length: " + size + "\r\n\r\n").getBytes(UTF_8));
            socket.getOutputStream().write(new byte[size]);
            return new String(socket.getInputStream().readNBytes("HTTP/1.1 200".length()), UTF_8);
        }
    }

    @Test
    void aReadThatFailsAtOnceIsAPlain500() throws Exception {
        store.given("a.txt", "content");
        store.on(OperationType.READ, "a.txt").afterBytes(3).fail();

        HttpResponse<String> response = get(store.signDownload("a.txt", MINUTE));

        assertThat(response.statusCode()).isEqualTo(500);
        assertThat(response.body()).startsWith("The storage failed.");
        assertThat(response.headers().firstValue("ETag")).isEmpty();
        assertThat(response.headers().firstValue("Last-Modified")).isEmpty();
    }

    @Test
    void aReadThatFailsLaterBreaksTheConnection() {
        store.given("a.txt", "-".repeat(100_000));
        store.on(OperationType.READ, "a.txt").afterBytes(99_990).fail();

        assertThatIOException().isThrownBy(() -> get(store.signDownload("a.txt", MINUTE)));
    }

    @Test
    void alsoBehindAFilterThatDropsTheLengthAsCompressionDoes() {
        store.given("a.txt", "-".repeat(100_000));
        store.on(OperationType.READ, "a.txt").afterBytes(99_990).fail();
        HttpRequest request = HttpRequest.newBuilder(
                        store.signDownload("a.txt", MINUTE).uri())
                .header("Drop-Length", "yes")
                .build();

        assertThatIOException().isThrownBy(() -> client.send(request, HttpResponse.BodyHandlers.ofString()));
    }

    @Test
    void aLargeUploadThatIsRefusedGetsItsStatus() throws IOException {
        store.given("taken", "old");

        assertThat(put(store.signUpload("taken", MINUTE, 12 << 20, WriteOption.CREATE_NEW), 12 << 20, "Accept: */*"))
                .endsWith("412");
        assertThat(put(store.signUpload("small", MINUTE, 1), 12 << 20, "Accept: */*"))
                .endsWith("413");
        assertThat(store).hasOnlyFiles("taken");
    }

    @Test
    void anUploadPassesAFilterWhoseStreamStartsAfresh() throws IOException {
        assertThat(put(store.signUpload("a", MINUTE, 100), 100, "Keep-Body: yes"))
                .endsWith("200");
        assertThat(store.readBytes("a")).hasSize(100);
    }

    @TestConfiguration
    @RestControllerAdvice
    static class Surroundings {

        @ExceptionHandler(Exception.class)
        @ResponseStatus(HttpStatus.INTERNAL_SERVER_ERROR)
        String anyFailure() {
            return "Something went wrong, and here is a text of some length about it.";
        }

        @Bean
        Filter bodyKeeper() {
            return (request, response, chain) -> {
                HttpServletRequest http = (HttpServletRequest) request;
                chain.doFilter(http.getHeader("Keep-Body") == null ? http : withKeptBody(http), response);
            };
        }

        @Bean
        Filter lengthDropper() {
            return (request, response, chain) -> chain.doFilter(
                    request,
                    ((HttpServletRequest) request).getHeader("Drop-Length") == null
                            ? response
                            : new HttpServletResponseWrapper((HttpServletResponse) response) {
                                @Override
                                public void setContentLengthLong(long length) {
                                    // The length of what a compressing filter sends is not known.
                                }
                            });
        }

        private static HttpServletRequest withKeptBody(HttpServletRequest request) throws IOException {
            byte[] body = request.getInputStream().readAllBytes();
            return new HttpServletRequestWrapper(request) {
                @Override
                public ServletInputStream getInputStream() {
                    return new DelegatingServletInputStream(new ByteArrayInputStream(body));
                }
            };
        }
    }
}
