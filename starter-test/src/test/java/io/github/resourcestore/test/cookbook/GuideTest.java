package io.github.resourcestore.test.cookbook;

import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.test.CapturingResourceStore;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The guides' examples of links. */
class GuideTest {
    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @Test
    void links() {
        long size = 3;

        SignedRequest upload = store.signUpload("docs/a", Duration.ofMinutes(5), size, CREATE_NEW);
        URI link = store.signDownload("invoices/42.pdf", Duration.ofMinutes(5)).uri();
        URI avatar =
                store.signCacheableDownload("avatars/7", Duration.ofHours(1)).uri();

        assertThat(upload.method()).isEqualTo("PUT");
        assertThat(upload.headers()).containsEntry("If-None-Match", "*");
        assertThat(link).hasPath("/resource-store/signed").hasParameter("path", "invoices/42.pdf");
        assertThat(avatar.getQuery()).contains(":00:00Z");
    }
}
