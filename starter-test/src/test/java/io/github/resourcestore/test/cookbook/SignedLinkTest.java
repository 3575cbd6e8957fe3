package io.github.resourcestore.test.cookbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(ResourceStoreExtension.class)
class SignedLinkTest {
    private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");

    record Invoices(ResourceStore store) {
        URI linkTo(int number) {
            return store.signDownload("invoices/" + number + ".pdf", Duration.ofMinutes(5))
                    .uri();
        }
    }

    @Test
    void givesAFiveMinuteLinkToTheInvoice(CapturingResourceStore store) {
        store.setClock(Clock.fixed(NOW, ZoneOffset.UTC));
        URI link = new Invoices(store).linkTo(42);
        assertThat(store.signedRequests())
                .extracting(SignedRequest::uri, SignedRequest::path, SignedRequest::expiresAt)
                .containsExactly(tuple(link, "invoices/42.pdf", NOW.plusSeconds(300)));
    }

    @Test
    void requestsAreKeptInOrderUntilTheResetAndAreNoOperations(CapturingResourceStore store) {
        store.scoped("d").signUpload("a", Duration.ofMinutes(1), 1);
        store.signDownload("d/a", Duration.ofMinutes(1));
        assertThat(store.signedRequests())
                .extracting(SignedRequest::method, SignedRequest::path)
                .containsExactly(tuple("PUT", "a"), tuple("GET", "d/a"));
        assertThat(store.operations()).isEmpty();
        store.reset();
        assertThat(store.signedRequests()).isEmpty();
    }

    @Test
    void theManualsWriteAndPages(CapturingResourceStore store) {
        store.writeString(
                "reports/7", "a,b", WriteOption.contentType("text/csv"), WriteOption.metadata("owner", "accounts"));
        String type = store.metadata("reports/7").contentType();
        assertThat(type).isEqualTo("text/csv");

        String last = "";
        List<ResourceInfo> page = store.findAfter("reports/**", last).limit(50).toList();
        assertThat(page).hasSize(1);
    }
}
