package io.github.resourcestore.sample;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.test.CapturingResourceStore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

@WebMvcTest(LinkController.class)
@ActiveProfiles("serve")
class LinkControllerTest {
    @Autowired
    CapturingResourceStore store;

    @Autowired
    MockMvcTester mvc;

    private MvcTestResult announce(String name, long size, String type) {
        return mvc.post()
                .uri("/uploads")
                .contentType(MediaType.APPLICATION_JSON)
                .content("{\"name\": \"%s\", \"size\": %d, \"type\": \"%s\"}".formatted(name, size, type))
                .exchange();
    }

    @Test
    void anUploadGoesStraightToTheStoreWithItsType() {
        assertThat(announce("../scan", 2, "image/png")).hasStatusOk();
        SignedRequest upload = store.signedRequests().get(0);
        assertThat(mvc.put()
                        .uri(upload.uri())
                        .headers(headers -> headers.setAll(upload.headers()))
                        .content("hi"))
                .hasStatusOk();
        assertThat(store).file("documents/scan").hasContent("hi").hasContentType("image/png");
    }

    @Test
    void aBadAnnouncementGetsNoTicket() {
        assertThat(announce("a", 11 << 20, "")).hasStatus(HttpStatus.CONTENT_TOO_LARGE);
        assertThat(announce("a", -1, "")).hasStatus(HttpStatus.BAD_REQUEST);
        assertThat(announce("a", 1, "png")).hasStatus(HttpStatus.BAD_REQUEST);
        assertThat(announce("..", 1, "")).hasStatus(HttpStatus.BAD_REQUEST);
        assertThat(store.signedRequests()).isEmpty();
    }

    @Test
    void pagesFollowEachOther() {
        IntStream.range(10, 21).forEach(number -> store.given("documents/" + number, ""));
        assertThat(mvc.get().uri("/links")).bodyJson().extractingPath("$.next").isEqualTo("19");
        assertThat(mvc.get().uri("/links?after=19"))
                .bodyJson()
                .isLenientlyEqualTo("{\"files\": [{\"path\": \"20\"}], \"next\": null}");
    }
}
