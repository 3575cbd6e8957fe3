package io.github.resourcestore.s3;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.s3.S3Stub.listing;
import static io.github.resourcestore.s3.S3Stub.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.core.sync.ResponseTransformer;
import software.amazon.awssdk.http.AbortableInputStream;
import software.amazon.awssdk.services.s3.DelegatingS3Client;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/** Objects, clients, buckets and replies that this project did not make. */
class ForeignObjectsTest {

    private static final Map<String, String> HEADERS = Map.of(
            "content-type", "application/x-custom",
            "content-encoding", "br",
            "content-language", "de",
            "content-disposition", "attachment; filename=\"a b.txt\"",
            "cache-control", "max-age=60",
            "x-amz-meta-owner", "accounts",
            "x-amz-storage-class", "STANDARD_IA",
            "x-amz-server-side-encryption", "aws:kms",
            "x-amz-server-side-encryption-aws-kms-key-id", "key-1",
            "x-amz-tagging", "level=top%20secret");

    @AutoClose
    private final S3Stub s3 = new S3Stub();

    private final BucketModel bucket = s3.model;

    ForeignObjectsTest() throws IOException {
        s3.script = bucket::answer;
    }

    private void withStore(ThrowingConsumer<ResourceStore> test) {
        s3.runner().run(context -> test.accept(context.getBean(ResourceStore.class)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCopyAMoveAndAnAppendKeepAllThatTheObjectHas(boolean ceph) {
        bucket.quirks.addAll(ceph ? BucketModel.CEPH : Set.of());
        bucket.put("a.txt", "a", HEADERS);
        bucket.put("empty", "", HEADERS);

        withStore(store -> {
            store.copy("a.txt", "copy.pdf");
            store.copy("a.txt", "in-parts.pdf", CREATE_NEW);
            store.copy("a.txt", "appended-to-nothing", APPEND);
            store.move("empty", "still-empty", CREATE_NEW);
            store.writeString("a.txt", "b", APPEND);
            store.writeBytes("a.txt", new byte[6 << 20], APPEND);
            store.move("a.txt", "moved.txt");
        });

        assertThat(List.of("copy.pdf", "in-parts.pdf", "appended-to-nothing", "still-empty", "moved.txt"))
                .allSatisfy(path -> assertThat(bucket.headersOf(path)).isEqualTo(HEADERS));
    }

    @Test
    void aTypeThatCameFromTheExtensionFollowsItAndTheRestStays() {
        bucket.put("a.txt", "a", Map.of("content-type", "text/plain", "x-amz-meta-owner", "accounts"));

        withStore(store -> store.move("a.txt", "a.pdf"));

        assertThat(bucket.headersOf("a.pdf"))
                .isEqualTo(Map.of("content-type", "application/pdf", "x-amz-meta-owner", "accounts"));
    }

    @Test
    void contentUnderAKmsKeyStaysUnderItWhenItIsAppendedElsewhere() {
        bucket.put("secret", "s", HEADERS);
        bucket.put("all", "a", Map.of("x-amz-server-side-encryption", "AES256"));

        withStore(store -> store.move("secret", "all", APPEND));

        assertThat(bucket.headersOf("all"))
                .containsEntry("x-amz-server-side-encryption", "aws:kms")
                .containsEntry("x-amz-server-side-encryption-aws-kms-key-id", "key-1")
                .doesNotContainKey("x-amz-meta-owner");
    }

    @Test
    void aClientThatDecryptsIsReadToTheEndOfItsContent() {
        bucket.put("a", "content0123456789abcdef", Map.of());
        S3Client decrypting = new DelegatingS3Client(s3.clientThatBelievesInAws("")) {
            @Override
            public <T> T getObject(GetObjectRequest request, ResponseTransformer<GetObjectResponse, T> transformer) {
                ResponseBytes<GetObjectResponse> stored = super.getObject(request, ResponseTransformer.toBytes());
                byte[] plain = Arrays.copyOf(stored.asByteArray(), stored.asByteArray().length - 16);
                try {
                    return transformer.transform(
                            stored.response(), AbortableInputStream.create(new ByteArrayInputStream(plain)));
                } catch (Exception ex) {
                    throw new IllegalStateException(ex);
                }
            }
        };

        try (decrypting) {
            ResourceStore store = new DefaultResourceStore(new S3Backend(decrypting, "bucket", "pre"));

            assertThat(store.readString("a")).isEqualTo("content");
            assertThat(store.newInputStream("a")).hasContent("content");
        }
    }

    @Test
    void aDirectoryBucketIsListedInOrderByWholeDirectories() {
        s3.script = request ->
                !request.parameter("prefix").endsWith("/") || request.query().contains("start-after")
                        ? S3Stub.error(400, "InvalidRequest")
                        : request.query().contains("continuation")
                                ? listing(false, "d/1", "ab")
                                : listing(true, "z", "d/2", "ac", "e");

        try (S3Client client = s3.clientThatBelievesInAws("")) {
            ResourceStore store = new DefaultResourceStore(new S3Backend(client, "b--use1-az4--x-s3", "pre"));

            assertThat(store.list("")).extracting(ResourceInfo::path).containsExactly("ab", "ac", "d", "e", "z");
            assertThat(store.find("a*")).extracting(ResourceInfo::path).containsExactly("ab", "ac");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "not XML",
                "<html><body>Please log in</body></html>",
                "<ListBucketResult><Contents><Size>many</Size><Key>pre/d/a</Key></Contents></ListBucketResult>",
                "<ListBucketResult><Contents><Size>1</Size></Contents></ListBucketResult>",
                "<ListBucketResult><Contents><Key>pre/other</Key></Contents></ListBucketResult>",
                "<ListBucketResult><IsTruncated>true</IsTruncated><NextContinuationToken>t</NextContinuationToken></ListBucketResult>"
            })
    void aReplyThatMakesNoSenseIsAStoreExceptionAndDeletesNothing(String body) {
        s3.script = request -> request.method().equals("HEAD")
                ? request.path().endsWith("/b") ? S3Stub.error(404, "NoSuchKey") : S3Stub.head(1)
                : exchange -> {
                    exchange.sendResponseHeaders(200, body.isEmpty() ? -1 : body.length());
                    exchange.getResponseBody().write(body.getBytes(UTF_8));
                };

        withStore(store -> assertThat(List.<Runnable>of(
                        () -> store.list("d"),
                        () -> store.deleteAll("d"),
                        () -> store.writeString("a", ""),
                        () -> store.writeBytes("a", new byte[6 << 20]),
                        () -> store.writeString("a", "", APPEND),
                        () -> store.move("a", "b"),
                        () -> store.move("a", "b", CREATE_NEW)))
                .allSatisfy(call -> assertThatThrownBy(call::run).isExactlyInstanceOf(ResourceStoreException.class)));

        assertThat(s3.kinds()).doesNotContain("DELETE", "POST");
    }

    @ParameterizedTest
    @CsvSource({"Last-Modified,yesterday", "x-amz-mp-parts-count,some", "x-amz-missing-meta,some"})
    void aHeaderThatCannotBeParsedIsAStoreException(String name, String value) {
        s3.reply(exchange -> {
            exchange.getResponseHeaders().set(name, value);
            ok("a").send(exchange);
        });

        withStore(store -> assertThat(List.<Runnable>of(() -> store.stat("a"), () -> store.readBytes("a")))
                .allSatisfy(call -> assertThatThrownBy(call::run).isExactlyInstanceOf(ResourceStoreException.class)));
    }

    @Test
    void aServerThatIgnoresTheVersionOfAResumedReadIsNotBelieved() {
        s3.reply(S3Stub.body(1L << 42, 1L << 42), exchange -> {
            exchange.getResponseHeaders().set("ETag", "\"v-2\"");
            exchange.getResponseHeaders().set("Content-Range", "bytes 5-6/7");
            exchange.sendResponseHeaders(206, -1);
        });

        withStore(store -> assertThatThrownBy(() -> store.read("a", in -> in.skip(1L << 41) + in.read()))
                .hasMessageContaining("replaced or deleted while"));
    }

    @Test
    void aKeyThatCephOrAnotherToolSpeltWithAHyphenIsReadAndReplaced() {
        bucket.put("a", "a", Map.of("x-amz-meta-original-name", "old"));
        withStore(store -> {
            assertThat(store.metadata("a").custom()).isEqualTo(Map.of("original_name", "old"));
            store.copy("a", "b", WriteOption.metadata("original_name", "new"));
            assertThat(store.metadata("b").custom()).isEqualTo(Map.of("original_name", "new"));
        });
    }
}
