package io.github.resourcestore.s3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.s3.BucketModel.Quirk;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** With no setting, everyday calls work on a server that lacks features or under a policy that allows little. */
@ExtendWith(OutputCaptureExtension.class)
class LimitedServerTest {

    private static final String KMS_KEY = "x-amz-server-side-encryption-aws-kms-key-id";

    @AutoClose
    private final S3Stub s3 = new S3Stub();

    private final BucketModel bucket = s3.model;

    LimitedServerTest() throws IOException {
        s3.script = bucket::answer;
    }

    private void withStore(ThrowingConsumer<ResourceStore> test) {
        s3.runner().run(context -> test.accept(context.getBean(ResourceStore.class)));
    }

    private void deny(Predicate<S3Stub.Request> which) {
        s3.script = request -> which.test(request) ? S3Stub.error(403, "AccessDenied") : bucket.answer(request);
        s3.probeScript = s3.script;
    }

    @Test
    void movesGoOnWithOneWarningWhereADeleteIgnoresItsCondition(CapturedOutput log) {
        bucket.quirks.add(Quirk.IGNORES_IF_MATCH_ON_DELETE);

        withStore(store -> {
            store.writeString("a", "1");
            store.move("a", "b");
            store.move("b", "c");
        });

        assertThat(bucket.contents()).containsExactly("c=1");
        assertThat(log.getAll()).containsOnlyOnce("does not enforce If-Match on DeleteObject");
    }

    @Test
    void theLookBeforeThatDeleteKeepsASourceThatWasWrittenMeanwhile() {
        bucket.quirks.add(Quirk.IGNORES_IF_MATCH_ON_DELETE);
        bucket.put("a", "old", Map.of());
        s3.script = request -> {
            S3Stub.Reply reply = bucket.answer(request);
            if (request.header("x-amz-copy-source") != null) {
                bucket.put("a", "new", Map.of());
            }
            return reply;
        };

        withStore(store -> assertThatThrownBy(() -> store.move("a", "b")).hasMessageContaining("the source kept"));

        assertThat(bucket.contents()).containsExactly("a=new", "b=old");
    }

    @Test
    void aConditionThatWasAskedForAndWouldBeIgnoredIsRefusedButAnAppendGoesOn(CapturedOutput log) {
        bucket.quirks.add(Quirk.IGNORES_CONDITIONS_ON_PUT);

        withStore(store -> {
            WriteOption current =
                    WriteOption.ifVersion(store.writeString("a", "1").version());
            assertThatThrownBy(() -> store.writeString("b", "", WriteOption.CREATE_NEW))
                    .hasMessageContaining("does not enforce If-None-Match");
            assertThatThrownBy(() -> store.writeString("a", "", current, WriteOption.APPEND))
                    .hasMessageContaining("does not enforce If-Match");
            store.writeString("a", "2", WriteOption.APPEND);
            store.writeString("a", "3", WriteOption.APPEND);
        });

        assertThat(bucket.contents()).containsExactly("a=123");
        assertThat(log.getAll()).containsOnlyOnce("does not enforce If-Match on PutObject");
    }

    @Test
    void aPolicyForOneFolderGetsItsTrialThereEvenAfterADenialElsewhere() {
        bucket.quirks.add(Quirk.IGNORES_CONDITIONS_ON_PUT);
        deny(request -> !request.path().startsWith("/bucket/pre/docs/"));

        withStore(store -> {
            assertThatThrownBy(() -> store.writeString("other/a", "", WriteOption.CREATE_NEW))
                    .hasMessageContaining("AccessDenied");
            assertThatThrownBy(() -> store.scoped("docs").writeString("a", "", WriteOption.CREATE_NEW))
                    .hasMessageContaining("does not enforce If-None-Match");
        });

        assertThat(bucket.contents()).isEmpty();
    }

    @Test
    void aTrialThatCouldNotBeCleanedUpWritesNothingFailsNothingAndIsNotRepeated(CapturedOutput log) {
        deny(request -> request.method().equals("DELETE"));

        withStore(store -> {
            String version = store.writeString("a", "1", WriteOption.CREATE_NEW).version();
            store.writeString("a", "2", WriteOption.ifVersion(version));
            assertThatExceptionOfType(ResourceConflictException.class)
                    .isThrownBy(() -> store.writeString("a", "", WriteOption.CREATE_NEW));
            store.copy("a", "b", WriteOption.CREATE_NEW);
        });

        assertThat(s3.probes).extracting(S3Stub.Request::method).containsExactly("DELETE");
        assertThat(bucket.contents()).containsExactly("a=2", "b=2");
        assertThat(log.getAll()).containsOnlyOnce("is not possible");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "true"})
    void withoutATrialTheServerStillGetsTheCondition(String bestEffort) {
        s3.probeScript = request -> S3Stub.error(403, "AccessDenied");
        s3.script = request -> {
            if (request.kind().equals("PUT")) {
                bucket.put("a", "rival", Map.of());
            }
            return bucket.answer(request);
        };

        s3.runner()
                .withPropertyValues("resource-store.s3.best-effort-conditions=" + bestEffort)
                .run(context -> assertThatExceptionOfType(ResourceConflictException.class)
                        .isThrownBy(() ->
                                context.getBean(ResourceStore.class).writeString("a", "own", WriteOption.CREATE_NEW)));

        assertThat(bucket.contents()).containsExactly("a=rival");
    }

    @Test
    void withoutATrialAServerThatRejectsConditionsTakesOnlyTheAppend() {
        s3.probeScript = request -> S3Stub.error(403, "AccessDenied");
        s3.script = request ->
                request.header("If-None-Match") != null ? S3Stub.error(501, "NotImplemented") : bucket.answer(request);

        withStore(store -> {
            store.writeString("a", "1", WriteOption.APPEND);
            assertThatThrownBy(() -> store.writeString("b", "", WriteOption.CREATE_NEW))
                    .hasMessageContaining("refuses a write with a condition");
        });

        assertThat(bucket.contents()).containsExactly("a=1");
    }

    @Test
    void aPolicyThatAllowsOnlyWritingIsWarnedOf(CapturedOutput log) {
        deny(request -> !request.method().equals("PUT"));

        withStore(store -> store.writeString("a", "1", WriteOption.CREATE_NEW));

        assertThat(bucket.contents()).containsExactly("a=1");
        assertThat(log.getAll()).contains("neither a trial nor a look");
    }

    @Test
    void aPassingFailureOfTheKeyServiceIsNoReasonToChangeTheKey() {
        bucket.put("a", "1", Map.of("x-amz-server-side-encryption", "aws:kms", KMS_KEY, "theirs"));
        s3.script = request ->
                request.header(KMS_KEY) != null ? S3Stub.error(400, "KMS.ThrottlingException") : bucket.answer(request);

        withStore(store -> assertThatThrownBy(() -> store.move("a", "b")).hasMessageContaining("KMS.Throttling"));

        assertThat(bucket.contents()).containsExactly("a=1");
    }

    @Test
    void aSignedUploadGetsItsTrialEvenIfThatCannotBeCleanedUp() {
        deny(request -> request.method().equals("DELETE"));

        withStore(store -> {
            store.writeString("a", "1", WriteOption.CREATE_NEW);
            assertThat(store.signUpload("b", Duration.ofMinutes(1), 1, WriteOption.CREATE_NEW)
                            .headers())
                    .containsValue("*");
        });
        bucket.quirks.add(Quirk.IGNORES_CONDITIONS_ON_PUT);
        withStore(store -> assertThatThrownBy(
                        () -> store.signUpload("b", Duration.ofMinutes(1), 1, WriteOption.CREATE_NEW))
                .hasMessageContaining("does not enforce the condition"));
    }

    @Test
    void soDoesAStrictStore() {
        deny(request -> request.method().equals("DELETE"));

        s3.runner()
                .withPropertyValues("resource-store.s3.best-effort-conditions=false")
                .run(context -> context.getBean(ResourceStore.class).writeString("a", "1", WriteOption.CREATE_NEW));

        assertThat(bucket.contents()).contains("a=1");
    }

    @Test
    void underObjectLockTheTrialEndsAtItsFirstVersion() {
        s3.probeScript = request -> {
            if (request.query().equals("versionId=locked")) {
                return S3Stub.error(403, "AccessDenied");
            }
            return exchange -> {
                boolean put = request.method().equals("PUT");
                exchange.getResponseHeaders().set("x-amz-version-id", put ? "locked" : "marker");
                exchange.getResponseHeaders().set("x-amz-delete-marker", String.valueOf(!put));
                S3Stub.ok("").send(exchange);
            };
        };

        withStore(store -> {
            store.writeString("a", "1", WriteOption.CREATE_NEW);
            store.move("a", "b");
        });

        assertThat(bucket.contents()).containsExactly("b=1");
        assertThat(s3.probes)
                .filteredOn(request -> request.method().equals("PUT"))
                .hasSize(1);
    }

    @Test
    void tagsThatMayNotBeReadAreDroppedWithAWarning(CapturedOutput log) {
        bucket.put("a", "1", Map.of("x-amz-tagging", "team=blue"));
        deny(request -> request.query().startsWith("tagging"));

        withStore(store -> {
            store.copy("a", "b");
            store.writeString("a", "2", WriteOption.APPEND);
        });

        assertThat(bucket.contents()).containsExactly("a=12", "b=1");
        assertThat(log.getAll()).containsOnlyOnce("has dropped an object's tags");
    }

    @Test
    void aKeyThatMayOnlyDecryptGivesWayToTheServersOwn(CapturedOutput log) {
        bucket.put("a", "1", Map.of("x-amz-server-side-encryption", "aws:kms", KMS_KEY, "theirs"));
        deny(request -> request.header(KMS_KEY) != null);

        withStore(store -> {
            store.copy("a", "b");
            store.writeString("a", "2", WriteOption.APPEND);
        });

        assertThat(List.of("a", "b"))
                .allSatisfy(path -> assertThat(bucket.headersOf(path))
                        .containsEntry("x-amz-server-side-encryption", "AES256")
                        .doesNotContainKey(KMS_KEY));
        assertThat(log.getAll()).containsOnlyOnce("kms:GenerateDataKey");
    }

    @Test
    void aFileIsNeverCopiedWithoutItsEncryption() {
        bucket.put("a", "1", Map.of("x-amz-server-side-encryption", "aws:kms", KMS_KEY, "theirs"));
        deny(request -> request.header("x-amz-server-side-encryption") != null);

        withStore(store -> assertThatThrownBy(() -> store.move("a", "b")).hasMessageContaining("AccessDenied"));

        assertThat(bucket.contents()).containsExactly("a=1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"GLACIER", "DEEP_ARCHIVE"})
    void aCopyOfARestoredObjectIsNotArchived(String storageClass) {
        bucket.put("a", "1", Map.of("x-amz-storage-class", storageClass));

        withStore(store -> store.copy("a", "b"));

        assertThat(bucket.headersOf("b")).doesNotContainKey("x-amz-storage-class");
    }

    @Test
    void theServersDefaultTypeCountsAsNoneUnlessItWasGiven() {
        bucket.put("a", "1", Map.of("content-type", "binary/octet-stream"));

        withStore(store -> {
            store.copy("a", "r.pdf");
            store.writeString("given", "1", WriteOption.contentType("binary/octet-stream"));
            store.copy("given", "given.pdf");
        });

        assertThat(bucket.headersOf("r.pdf")).containsEntry("content-type", "application/pdf");
        assertThat(bucket.headersOf("given.pdf")).containsEntry("content-type", "binary/octet-stream");
    }
}
