package io.github.resourcestore.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.resourcestore.SignedRequest;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CacheableLinkTest {
    private static final Duration HOUR = Duration.ofHours(1);

    private static SignedRequest signedAt(String time) {
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        store.setClock(Clock.fixed(Instant.parse("2026-03-01T" + time + "Z"), ZoneOffset.UTC));
        return store.scoped("photos").signCacheableDownload("a.png", HOUR);
    }

    @Test
    void lastsBetweenOneAndTwoPeriods() {
        assertThat(signedAt("10:00:00").expiresAt()).isEqualTo("2026-03-01T12:00:00Z");
        assertThat(signedAt("10:59:59.999").expiresAt()).isEqualTo("2026-03-01T12:00:00Z");
        assertThat(signedAt("11:00:00").expiresAt()).isEqualTo("2026-03-01T13:00:00Z");
    }

    @Test
    void twoPeriodsMustFitIntoSevenDays() {
        CapturingResourceStore store = CapturingResourceStore.inMemory();

        assertThat(store.signCacheableDownload("a", Duration.ofHours(84)))
                .isEqualTo(store.signedRequests().get(0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.signCacheableDownload("a", Duration.ofHours(85)))
                .withMessageContaining("at most 84 hours");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.signCacheableDownload("a", Duration.ZERO))
                .withMessageContaining("one second");
    }

    @Test
    void staysTheSameWithinAPeriod() {
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        List<URI> links = Stream.of(0, 3599, 3600)
                .map(second -> {
                    store.setClock(Clock.fixed(Instant.ofEpochSecond(second), ZoneOffset.UTC));
                    return store.signCacheableDownload("a", HOUR).uri();
                })
                .toList();

        assertThat(links.get(1)).isEqualTo(links.get(0)).isNotEqualTo(links.get(2));
    }
}
