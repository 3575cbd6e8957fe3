package com.example.mount;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.Application;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(classes = Application.class, webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
@AutoConfigureTestResourceStore(mount = "${app.data:/var/app/data}", seed = "classpath:fixtures/base")
class AnnotatedMountTest {

    @RepeatedTest(2)
    void servesTheFolderBesideARealServerUnderTheGuard(
            @Autowired CapturingResourceStore store, @Value("${local.server.port}") int port) throws Exception {
        store.forbidRealWrites();
        Files.createDirectory(Path.of("/var/app/data/notes"));
        Files.move(Path.of("/var/app/data/motd.txt"), Path.of("/var/app/data/notes/a"));
        HttpRequest get = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/notes/a"))
                .build();

        assertThat(HttpClient.newHttpClient()
                        .send(get, HttpResponse.BodyHandlers.ofString())
                        .body())
                .isEqualTo("seeded");
    }
}
