package io.github.resourcestore.s3;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.s3.internal.config.S3Properties;
import io.github.resourcestore.s3.internal.config.StoreS3Overrides;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

class StoreSettingsTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @AutoClose
    private final S3Stub s3 = new S3Stub();

    StoreSettingsTest() throws IOException {
        s3.script = s3.model::answer;
    }

    private ApplicationContextRunner runner(String... ofCold) {
        return s3.runner()
                .withPropertyValues("resource-store.stores.coldData.location=s3://bucket/pre")
                .withPropertyValues(Stream.of(ofCold)
                        .map(property -> "resource-store.stores.coldData.s3." + property)
                        .toArray(String[]::new));
    }

    private static ResourceStore cold(ApplicationContext context) {
        return context.getBean("coldData", ResourceStore.class);
    }

    @Test
    void encryptionAndClassApplyToEveryWayOfWriting() {
        Map<String, String> expected = Map.of(
                "x-amz-server-side-encryption",
                "aws:kms",
                "x-amz-server-side-encryption-aws-kms-key-id",
                "alias/cold",
                "x-amz-storage-class",
                "GLACIER_IR");
        Stream.of("source", "appended", "moving")
                .forEach(path -> s3.model.put(path, "a", Map.of("x-amz-storage-class", "STANDARD_IA")));
        runner("kms-key-id=alias/cold", "storage-class=glacier_ir")
                .withPropertyValues("resource-store.s3.encryption=aes256")
                .run(context -> {
                    ResourceStore store = cold(context);
                    store.writeString("small", "a");
                    store.writeBytes("large", new byte[6 << 20]);
                    store.write("streamed", out -> out.write(new byte[6 << 20]));
                    store.writeString("new", "a", CREATE_NEW);
                    store.writeString("appended", "b", APPEND);
                    store.copy("source", "copy");
                    store.copy("source", "copy-in-parts", CREATE_NEW);
                    store.move("moving", "moved");
                    assertThat(store.signUpload("signed", MINUTE, 1).headers()).containsAllEntriesOf(expected);
                    context.getBean(ResourceStore.class).writeString("default", "a");
                    context.getBean(ResourceStore.class).copy("small", "still-under-the-key");
                });
        assertThat(List.of(
                        "small",
                        "large",
                        "streamed",
                        "new",
                        "appended",
                        "copy",
                        "copy-in-parts",
                        "moved",
                        "still-under-the-key"))
                .allSatisfy(path -> assertThat(s3.model.headersOf(path)).containsAllEntriesOf(expected));
        assertThat(s3.model.headersOf("default"))
                .containsEntry("x-amz-server-side-encryption", "AES256")
                .doesNotContainKey("x-amz-storage-class");
        assertThat(s3.probes)
                .filteredOn(request -> request.kind().matches("PUT|create"))
                .isNotEmpty()
                .allSatisfy(request -> assertThat(request.plainHeaders())
                        .containsKey("x-amz-server-side-encryption")
                        .doesNotContainKey("x-amz-storage-class"));
    }

    @Test
    void aStoreInheritsWhatItDoesNotSet() {
        runner("region=eu-west-1").run(context -> cold(context).delete("a"));
        assertThat(s3.requests.get(0).header("Authorization")).contains("DUMMYACCESS", "eu-west-1");
        s3.reply(S3Stub.error(400, "AuthorizationHeaderMalformed"));
        runner("region=eu-west-1")
                .run(context -> assertThatThrownBy(() -> cold(context).delete("a"))
                        .hasMessageEndingWith("resource-store.stores.coldData.s3.region"));
    }

    @Test
    void aStoreWithItsOwnEndpointInheritsNoCredentialsAndNoPublicEndpoint() throws IOException {
        try (S3Stub other = new S3Stub()) {
            runner("endpoint=" + other.endpoint(), "access-key=OTHER", "secret-key=other")
                    .withPropertyValues(
                            "resource-store.s3.session-token=shared",
                            "resource-store.s3.public-endpoint=https://files.invalid")
                    .run(context -> {
                        cold(context).delete("a");
                        assertThat(cold(context).signDownload("a", MINUTE).uri())
                                .asString()
                                .startsWith(other.endpoint() + "/bucket/pre/a?");
                    });
            assertThat(other.requests.get(0).header("Authorization")).contains("OTHER");
            assertThat(other.requests.get(0).header("x-amz-security-token")).isNull();
            runner("endpoint=" + other.endpoint())
                    .run(context -> assertThat(context)
                            .getFailure()
                            .hasStackTraceContaining("does not get the application's credentials"));
            runner("endpoint=https://s3.eu-west-1.amazonaws.com")
                    .run(context -> assertThat(new StoreS3Overrides(context.getEnvironment(), "coldData")
                                    .over(context.getBean(S3Properties.class)))
                            .extracting(S3Properties::accessKey, S3Properties::secretKey)
                            .containsOnlyNulls());
            assertThat(s3.requests).isEmpty();
        }
    }

    @Test
    void aMistakeIsNamedUnderItsStore() {
        runner("access-key=A")
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining("Set both resource-store.stores.coldData.s3.access-key"));
        runner("encryption=aes256", "kms-key-id=k")
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining("coldData.s3.kms-key-id needs the encryption"));
        runner("region=eu-west-1")
                .withBean(S3Client.class, () -> s3.clientThatBelievesInAws(""))
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining("cannot apply to the application's own S3Client"));
    }

    @Test
    void aSignedUrlHasThePublicEndpointAndBindsSizeAndOptions() {
        runner("public-endpoint=https://files.invalid").run(context -> {
            SignedRequest upload = cold(context)
                    .scoped("d")
                    .signUpload("a b.txt", MINUTE, 0, CREATE_NEW, WriteOption.metadata("k", "é"));
            assertThat(upload.path()).isEqualTo("a b.txt");
            assertThat(upload.uri().toString()).startsWith("https://files.invalid/bucket/pre/d/a%20b.txt?");
            assertThat(upload.uri().getQuery())
                    .contains(
                            "X-Amz-Expires=60",
                            "SignedHeaders=content-length;content-type;host;if-none-match;x-amz-meta-k");
            assertThat(upload.headers())
                    .isEqualTo(Map.of(
                            "content-type", "text/plain", "if-none-match", "*", "x-amz-meta-k", "=?UTF-8?B?w6k=?="));
            assertThat(upload.toString()).doesNotContain("X-Amz");
        });
    }

    static Stream<Arguments> clients() {
        return Stream.of(
                client(builder -> builder, "https://bucket.s3.eu-west-1.amazonaws.com/a?"),
                client(builder -> builder.forcePathStyle(true), "https://s3.eu-west-1.amazonaws.com/bucket/a?"),
                client(
                        builder -> builder.serviceConfiguration(s3 -> s3.pathStyleAccessEnabled(true)),
                        "https://s3.eu-west-1.amazonaws.com/bucket/a?"),
                client(
                        builder -> builder.dualstackEnabled(true),
                        "https://bucket.s3.dualstack.eu-west-1.amazonaws.com/a?"),
                client(builder -> builder.accelerate(true), "https://bucket.s3-accelerate.amazonaws.com/a?"),
                client(
                        builder -> builder.endpointOverride(URI.create("http://s3.invalid:9000")),
                        "http://bucket.s3.invalid:9000/a?"),
                client(
                        builder -> builder.endpointOverride(URI.create("http://s3.invalid/v1"))
                                .forcePathStyle(true),
                        "http://s3.invalid/v1/bucket/a?"));
    }

    private static Arguments client(UnaryOperator<S3ClientBuilder> setUp, String url) {
        return Arguments.of(setUp, url);
    }

    /** Signing makes no request. */
    @ParameterizedTest
    @MethodSource("clients")
    void aSignedUrlIsAddressedLikeTheApplicationsClient(UnaryOperator<S3ClientBuilder> setUp, String url) {
        try (S3Client client = setUp.apply(S3Client.builder()
                        .region(Region.EU_WEST_1)
                        .credentialsProvider(
                                StaticCredentialsProvider.create(AwsBasicCredentials.create("OWN", "dummy"))))
                .build()) {
            SignedRequest download =
                    new DefaultResourceStore(new S3Backend(client, "bucket", "")).signDownload("a", MINUTE);
            assertThat(download.uri().toString()).startsWith(url).contains("Credential=OWN", "eu-west-1");
            assertThat(download.headers()).isEmpty();
        }
    }

    @Test
    void aSearchFromACursorStartsThere() {
        s3.reply(S3Stub.listing(false, "d/c"));
        runner().run(context -> assertThat(cold(context).findAfter("d/*", "d/b"))
                .extracting(ResourceInfo::path)
                .containsExactly("d/c"));
        assertThat(s3.requests).singleElement().returns("pre/d/b", request -> request.parameter("start-after"));
    }
}
