package io.github.resourcestore.s3;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

class CacheableLinkTest {
    private static final Duration HOUR = Duration.ofHours(1);

    private static S3Client client() {
        return S3Client.builder()
                .region(Region.EU_WEST_1)
                .endpointOverride(URI.create("http://127.0.0.1:1/base"))
                .forcePathStyle(true)
                .credentialsProvider(
                        StaticCredentialsProvider.create(AwsSessionCredentials.create("dummy", "dummy", "a+token/=")))
                .build();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "d/é a+b&c%20~*(1)=.png"})
    void isWhatTheSdkWouldHaveSignedAtThatTime(String name) throws IOException {
        try (S3Client client = client()) {
            S3Backend backend = new S3Backend(client, "bucket", "pre");
            URI sdks = backend.signDownload(StorePath.of(name), HOUR, null)
                    .orElseThrow()
                    .uri();
            Instant time = DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmssX")
                    .parse(sdks.getQuery().replaceAll(".*X-Amz-Date=(\\w+).*", "$1"), Instant::from);

            URI ours = backend.signDownloadAt(StorePath.of(name), time, HOUR)
                    .orElseThrow()
                    .uri();

            assertThat(ours.toString().split("[?&]", -1))
                    .containsExactlyInAnyOrder(sdks.toString().split("[?&]", -1));
        }
    }

    @Test
    void isTheSameOnEachInstance() throws IOException {
        Instant time = Instant.parse("2026-03-01T10:00:00Z");
        try (S3Client one = client();
                S3Client other = client()) {
            SignedRequest link = new S3Backend(one, "bucket", "")
                    .signDownloadAt(StorePath.of("a"), time, HOUR)
                    .orElseThrow();

            assertThat(new S3Backend(other, "bucket", "")
                            .signDownloadAt(StorePath.of("a"), time, HOUR)
                            .orElseThrow()
                            .uri())
                    .isEqualTo(link.uri())
                    .hasParameter("X-Amz-Date", "20260301T100000Z");
            assertThat(link.expiresAt()).isEqualTo(time.plus(HOUR));
        }
    }
}
