package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.http.HttpHeaders;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

/** The test store's links, with no secret, through MockMvc and through a real server. */
class SignedLinkTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @Nested
    @WebSlice
    class InASlice {
        @Test
        void mockMvcFollowsALinkUntilItExpires(@Autowired CapturingResourceStore store, @Autowired MockMvcTester mvc) {
            SignedRequest upload = store.signUpload("a", MINUTE, 2, WriteOption.contentType("image/png"));
            HttpHeaders headers = new HttpHeaders();
            headers.setAll(upload.headers());
            assertThat(mvc.put().uri(upload.uri()).headers(headers).content("hi"))
                    .hasStatusOk();
            assertThat(store).file("a").hasContent("hi").hasContentType("image/png");

            SignedRequest download = store.signDownload("a", MINUTE);
            assertThat(mvc.get().uri(download.uri())).hasBodyTextEqualTo("hi");
            store.setClock(Clock.fixed(download.expiresAt(), ZoneOffset.UTC));
            assertThat(mvc.get().uri(download.uri())).hasStatus(403);
        }
    }

    @Nested
    @SpringBootTest(
            webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
            properties = {
                "server.servlet.context-path=/shop",
                "resource-store.stores.inbox.location=s3://unused",
                "resource-store.signing.secret=0123456789abcdef0123456789abcdef",
                "resource-store.signing.base-url=https://production.invalid"
            })
    @AutoConfigureTestResourceStore
    class OnAServer {
        @Test
        void aLinkLeadsToTheTestsOwnServer(@Autowired @Qualifier("inbox") CapturingResourceStore inbox)
                throws Exception {
            inbox.given("é 1.txt", "hi");
            URI link = inbox.signDownload("é 1.txt", MINUTE).uri();
            assertThat(link).hasHost("localhost").hasPath("/shop/resource-store/signed");
            assertThat(HttpClient.newHttpClient()
                            .send(HttpRequest.newBuilder(link).build(), HttpResponse.BodyHandlers.ofString())
                            .body())
                    .isEqualTo("hi");
        }
    }
}
