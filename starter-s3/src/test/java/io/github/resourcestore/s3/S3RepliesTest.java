package io.github.resourcestore.s3;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.s3.S3Stub.body;
import static io.github.resourcestore.s3.S3Stub.error;
import static io.github.resourcestore.s3.S3Stub.head;
import static io.github.resourcestore.s3.S3Stub.listing;
import static io.github.resourcestore.s3.S3Stub.ok;
import static io.github.resourcestore.s3.S3Stub.status;
import static io.github.resourcestore.s3.S3Stub.uploading;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpExchange;
import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.ByteArrayResource;

/** The replies that S3Proxy cannot give, and the requests that each operation costs. */
class S3RepliesTest {

    private static final String COPIED = "<CopyObjectResult><ETag>v-1</ETag></CopyObjectResult>";

    @AutoClose
    private final S3Stub s3 = new S3Stub();

    S3RepliesTest() throws IOException {}

    private void withStore(ThrowingConsumer<ResourceStore> test) {
        s3.runner().run(context -> test.accept(context.getBean(ResourceStore.class)));
    }

    /** Parts in a fixed order. {@link ConcurrentTransferTest} has them at once. */
    private void withSerialStore(ThrowingConsumer<ResourceStore> test) {
        s3.runner()
                .withPropertyValues("resource-store.s3.concurrency=1")
                .run(context -> test.accept(context.getBean(ResourceStore.class)));
    }

    @Test
    void aSmallWriteAndAReadAreOneRequestEach() {
        withStore(store -> {
            store.writeString("a b.json", "{}", CREATE_NEW);
            store.write("b.txt", out -> out.write(1));
            store.readBytes("b.txt");
        });

        assertThat(s3.kinds()).containsExactly("PUT", "PUT", "GET");
        assertThat(s3.requests.get(0))
                .extracting(S3Stub.Request::path, put -> put.header("Content-Type"), put -> put.header("If-None-Match"))
                .containsExactly("/bucket/pre/a b.json", "application/json", "*");
    }

    @Test
    void aForbiddenHeadIsNotAMissingFile() {
        s3.reply(error(403, ""));

        withStore(store -> assertThatThrownBy(() -> store.exists("a"))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessageContaining("s3:ListBucket")
                .hasMessageNotContaining("does not exist"));
    }

    @Test
    void aMissingBucketIsNotAMissingFile() {
        s3.reply(error(404, "NoSuchBucket"));

        withStore(store -> assertThat(List.<Runnable>of(
                        () -> store.exists("a"),
                        () -> store.readBytes("a"),
                        () -> store.list(""),
                        () -> store.delete("a"),
                        () -> store.copy("a", "b"),
                        () -> store.writeString("a", "", WriteOption.ifVersion("v")),
                        ((DefaultResourceStore) store)::checkAvailable))
                .allSatisfy(operation -> assertThatThrownBy(operation::run)
                        .isExactlyInstanceOf(ResourceStoreException.class)
                        .hasMessageContaining("the bucket 'bucket' does not exist")));
    }

    @Test
    void credentialsThatTheServerQuotesAppearNowhere() {
        s3.reply(
                status(403, "<Error><Code>InvalidAccessKeyId</Code><Message>DUMMYACCESS is unknown</Message></Error>"));

        withStore(store -> {
            StringWriter trace = new StringWriter();
            catchThrowable(() -> store.readBytes("a")).printStackTrace(new PrintWriter(trace));

            assertThat(trace.toString())
                    .contains("Check the credentials")
                    .doesNotContain("DUMMYACCESS", "dummy-secret");
        });
    }

    @Test
    void aRacedConditionalWriteIsRetriedWithinABound() {
        withStore(store -> {
            s3.reply(error(409, "ConditionalRequestConflict"), ok(""));
            store.writeString("a", "", CREATE_NEW);
            assertThat(s3.requests).hasSize(2);

            s3.reply(error(409, "ConditionalRequestConflict"));
            assertThatThrownBy(() -> store.writeString("a", "", CREATE_NEW))
                    .isExactlyInstanceOf(ResourceStoreException.class)
                    .hasMessageContaining("409");
            assertThat(s3.requests).hasSize(2 + 5);
        });
    }

    @Test
    void aRacedMultipartUploadStartsAgain() {
        AtomicBoolean raced = new AtomicBoolean();
        s3.script = request -> request.kind().equals("complete") && !raced.getAndSet(true)
                ? error(409, "ConditionalRequestConflict")
                : uploading(request);

        withStore(
                store -> store.writeFrom("a", new ByteArrayResource(new byte[6 << 20]), WriteOption.ifVersion("v-1")));

        assertThat(s3.kinds())
                .containsExactly(
                        "HEAD", "create", "part", "part", "complete", "abort", "create", "part", "part", "complete");
        assertThat(s3.requests.get(9).header("If-Match")).isEqualTo("\"v-1\"");
    }

    @ParameterizedTest
    @CsvSource({"412,PreconditionFailed", "404,NoSuchKey"})
    void aRefusedVersionIsAConflict(int status, String code) {
        s3.reply(error(503, "SlowDown"), error(status, code));

        withStore(store -> assertThatExceptionOfType(ResourceConflictException.class)
                .isThrownBy(() -> store.writeString("a", "", WriteOption.ifVersion("v"))));
    }

    @Test
    void anAppendWhoseReplyWasLostIsNotRepeated() {
        s3.reply(ok("old"), HttpExchange::close, error(412, "PreconditionFailed"));

        withStore(store -> assertThatThrownBy(() -> store.writeString("a", "new", APPEND))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessageContaining("may or may not have taken effect"));

        assertThat(s3.kinds()).containsExactly("GET", "PUT", "PUT");
    }

    @ParameterizedTest
    @ValueSource(strings = {"*", "a\", \"b", "a\r\nX-Other: b", ""})
    void aVersionCannotBecomeAnotherCondition(String version) {
        withStore(store -> assertThatExceptionOfType(ResourceConflictException.class)
                .isThrownBy(() -> store.writeString("a", "", WriteOption.ifVersion(version))));

        assertThat(s3.requests).isEmpty();
    }

    @Test
    void aFailedOrInterruptedUploadIsAborted() {
        s3.script = request -> request.query().contains("partNumber=2") ? error(400, "Bad") : uploading(request);

        withSerialStore(store -> {
            assertThatThrownBy(() -> store.writeBytes("a", new byte[11 << 20])).hasMessageContaining("400 Bad");
            assertThatThrownBy(() -> store.write("a", out -> {
                        out.write(new byte[6 << 20]);
                        Thread.currentThread().interrupt();
                    }))
                    .hasMessageContaining("interrupted");
            assertThat(Thread.interrupted()).isTrue();
        });

        assertThat(s3.kinds()).containsExactly("create", "part", "part", "abort", "create", "part", "abort");
    }

    @Test
    void aCutConnectionIsAnErrorNotAShortFile() {
        s3.reply(body(100_000, 10));

        withStore(store -> {
            assertThatThrownBy(() -> store.readBytes("a")).isExactlyInstanceOf(ResourceStoreException.class);
            try (InputStream in = store.newInputStream("a")) {
                assertThatIOException().isThrownBy(in::readAllBytes).withMessageContaining("Cannot read 'a'");
            }
        });
    }

    @Test
    void closingAHugeObjectEarlyDownloadsNoMoreAndFreesTheConnection() {
        s3.reply(body(1L << 42, 1L << 42));

        withStore(store -> {
            for (int i = 0; i < 60; i++) {
                assertThat(store.<byte[]>read("a", in -> in.readNBytes(1024))).hasSize(1024);
            }
            assertThatThrownBy(() -> store.readBytes("a")).hasMessageContaining("max-read-size");
        });
    }

    @Test
    void aLongSkipAsksForARangeOfTheSameVersion() {
        s3.reply(body(1L << 42, 1L << 42), error(412, "PreconditionFailed"));

        withStore(store -> assertThatThrownBy(() -> store.read("a", in -> in.skip(1L << 41) + in.read()))
                .hasMessageContaining("replaced or deleted while"));

        assertThat(s3.requests.get(1).header("Range")).isEqualTo("bytes=2199023255552-4398046511103");
        assertThat(s3.requests.get(1).header("If-Match")).isEqualTo("\"v-1\"");
    }

    @Test
    void aServerThatIgnoresARangeIsNotBelieved() {
        s3.reply(ok("0123456789"));

        withStore(store -> assertThatThrownBy(() -> store.newInputStream("a", 5, 2))
                .hasMessageContaining("ignored the Range header"));
    }

    @Test
    void aCopyAboveFiveGibibytesGoesInParts() {
        s3.script = request -> request.method().equals("HEAD") ? head((5L << 30) + 1) : uploading(request);

        withSerialStore(store -> store.copy("a", "b.pdf"));

        assertThat(s3.requests.get(1).header("Content-Type")).isEqualTo("application/pdf");
        assertThat(s3.requests.stream()
                        .filter(request -> request.kind().equals("part"))
                        .map(part -> part.header("x-amz-copy-source-range")))
                .hasSize(11)
                .startsWith("bytes=0-536870911")
                .endsWith("bytes=5368709120-5368709120");
    }

    @Test
    void aMoveWhoseCopyFailsInsideA200KeepsItsSource() {
        s3.reply(head(1), error(200, "AccessDenied"));

        withStore(store -> assertThatThrownBy(() -> store.move("a", "b")).hasMessageContaining("AccessDenied"));

        assertThat(s3.kinds()).doesNotContain("DELETE");
    }

    @ParameterizedTest
    @ValueSource(ints = {409, 412})
    void aMoveKeepsASourceThatChangedMeanwhile(int status) {
        s3.reply(head(1), ok(COPIED), error(status, "Changed"));

        withStore(store -> assertThatThrownBy(() -> store.move("a", "b"))
                .isExactlyInstanceOf(ResourceStoreException.class)
                .hasMessageContaining("the source kept"));

        assertThat(s3.requests).hasSize(3);
        assertThat(s3.requests.get(2).header("If-Match")).matches("\".+\"");
    }

    @Test
    void aMoveCopiesOnlyTheVersionThatItWillDelete() {
        s3.reply(head(1), error(412, "PreconditionFailed"));

        withStore(store -> assertThatThrownBy(() -> store.move("a", "b")).hasMessageContaining("the source changed"));

        assertThat(s3.requests).hasSize(2);
        assertThat(s3.requests.get(1).header("x-amz-copy-source-if-match")).matches("\".+\"");
    }

    @Test
    void aMoveWorksOnAServerThatRejectsConditionalDeletesUnlessTheStoreIsStrict() {
        s3.reply(head(1), ok(COPIED), error(501, "NotImplemented"));
        s3.runner()
                .withPropertyValues("resource-store.s3.best-effort-conditions=false")
                .run(context -> assertThatThrownBy(
                                () -> context.getBean(ResourceStore.class).move("a", "b"))
                        .hasMessageContaining("refuses If-Match on DeleteObject"));
        s3.requests.clear();

        s3.reply(head(1), ok(COPIED), error(501, "NotImplemented"), head(1), ok(""));
        withStore(store -> store.move("a", "b"));

        assertThat(s3.requests)
                .extracting(S3Stub.Request::method)
                .containsExactly("HEAD", "PUT", "DELETE", "HEAD", "DELETE");
    }

    @Test
    void aBatchDeleteReportsSingleFailures() {
        s3.reply(
                listing(false, "d/a", "d/b"),
                ok("<DeleteResult><Error><Key>pre/d/b</Key><Code>AccessDenied</Code></Error></DeleteResult>"));

        withStore(store -> assertThatThrownBy(() -> store.deleteAll("d"))
                .hasMessageEndingWith("S3 did not delete 1 of the files: pre/d/b (AccessDenied)"));
    }

    @Test
    void markersAndUnusableKeysAreNotListedAndLargeDirectoriesAreJumped() {
        s3.reply(listing(true, "", "a//b", "a/../b", "empty/", "full/", "full/1", "full/2"), listing(false, "z"));

        withStore(store ->
                assertThat(store.list("")).extracting(ResourceInfo::path).containsExactly("full", "z"));

        assertThat(s3.requests.get(1).query())
                .contains("start-after=pre/full/\uDBFF\uDFFF")
                .doesNotContain("continuation");
    }

    @Test
    void findAsksOnlyForItsPrefixAndOnlyAsFarAsItIsRead() {
        s3.reply(listing(true, "logs/2026-01.txt"));

        withStore(store -> assertThat(store.find("logs/2026-*").findFirst()).isPresent());

        assertThat(s3.requests)
                .singleElement()
                .extracting(S3Stub.Request::query)
                .asString()
                .contains("prefix=pre/logs/2026-");
    }

    @Test
    void theKeyLimitIncludesThePrefix() {
        withStore(store -> assertThatThrownBy(() -> store.newOutputStream("abc/".repeat(255) + "x"))
                .isInstanceOf(InvalidResourcePathException.class)
                .hasMessageContaining("with the store's prefix"));
    }

    @Test
    void onePropertySuitsAServerThatRejectsChecksums() {
        s3.script = request ->
                request.headers().keySet().stream().anyMatch(name -> name.matches("(?i).*(checksum|trailer).*"))
                        ? error(400, "InvalidChecksumHeader")
                        : request.query().contains("list-type") ? listing(false, "d/a") : uploading(request);

        withStore(store -> assertThatThrownBy(() -> store.writeString("a", "a"))
                .hasMessageContaining("resource-store.s3.checksum-mode=when-required"));
        s3.runner()
                .withPropertyValues("resource-store.s3.checksum-mode=when-required")
                .run(context -> {
                    ResourceStore store = context.getBean(ResourceStore.class);
                    store.writeString("a", "a");
                    store.readBytes("a");
                    store.delete("a");
                    store.deleteAll("d");
                    assertThat(s3.requests)
                            .last()
                            .extracting(S3Stub.Request::method, S3Stub.Request::path)
                            .containsExactly("DELETE", "/bucket/pre/d/a");
                    assertThat(store.writeBytes("a", new byte[6 << 20]).version())
                            .isEqualTo("v-2");
                });
    }
}
