package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;

/** The client has the last byte before the server has closed the file. */
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@AutoConfigureTestResourceStore
class DownloadTest {

    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    static IntStream downloads() {
        return IntStream.range(0, Integer.getInteger("downloads", 300));
    }

    @ParameterizedTest
    @MethodSource("downloads")
    void isNoLeak(int number, @Autowired CapturingResourceStore store, @Value("${local.server.port}") int port)
            throws Exception {
        String text = "note " + number;
        store.given("notes/a.txt", text);
        HttpRequest get = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/notes/a.txt"))
                .build();

        assertThat(CLIENT.send(get, HttpResponse.BodyHandlers.ofString()).body())
                .isEqualTo(text);
    }
}
