package io.github.resourcestore.sample;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.ActiveProfiles;

/** The limit is the server's, which MockMvc leaves out, so this test starts one on loopback. */
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = "spring.servlet.multipart.max-file-size=10B")
@ActiveProfiles("serve")
@Import(ResourceStoreTestConfiguration.class)
class UploadLimitTest {

    @Autowired
    CapturingResourceStore store;

    @Value("${local.server.port}")
    int port;

    private int upload(String name, String content) throws Exception {
        String form = "--x\r\nContent-Disposition: form-data; name=file; filename=%s\r\n\r\n%s\r\n--x--\r\n"
                .formatted(name, content);
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/documents"))
                .header("Content-Type", "multipart/form-data; boundary=x")
                .POST(HttpRequest.BodyPublishers.ofString(form))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }

    @Test
    void refusesAnUploadOverTheLimit() throws Exception {
        assertThat(upload("small.txt", "0123456789")).isEqualTo(201);
        assertThat(upload("large.txt", "0123456789a")).isEqualTo(413);
        assertThat(store).hasOnlyFiles("documents/small.txt");
    }
}
