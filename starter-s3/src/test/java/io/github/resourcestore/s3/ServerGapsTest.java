package io.github.resourcestore.s3;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.s3.S3Stub.error;
import static io.github.resourcestore.s3.S3Stub.status;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.s3.BucketModel.Quirk;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.services.s3.S3Client;

/** A condition is kept or refused, whatever the server ignores. */
class ServerGapsTest {

    private static final byte[] LARGE = new byte[6 << 20];
    private static final String BEST_EFFORT = "resource-store.s3.best-effort-conditions=true";

    private static final String STRICT = "resource-store.s3.best-effort-conditions=false";

    @AutoClose
    private final S3Stub s3 = new S3Stub();

    private final BucketModel bucket = s3.model;

    ServerGapsTest() throws IOException {
        s3.script = bucket::answer;
    }

    private void withStore(Set<Quirk> quirks, ThrowingConsumer<ResourceStore> test, String... properties) {
        bucket.quirks.addAll(quirks);
        s3.runner().withPropertyValues(properties).run(context -> test.accept(context.getBean(ResourceStore.class)));
    }

    private static void assertConflicts(Runnable... changes) {
        assertThat(changes)
                .allSatisfy(change -> assertThatExceptionOfType(ResourceConflictException.class)
                        .isThrownBy(change::run));
    }

    /** Runs a rival just before the first request of a kind. */
    private void before(String kind, Runnable rival) {
        s3.script = request -> {
            if (request.kind().equals(kind)) {
                s3.script = bucket::answer;
                rival.run();
            }
            return bucket.answer(request);
        };
    }

    static Stream<Set<Quirk>> servers() {
        return Stream.of(Set.of(), BucketModel.CEPH);
    }

    @ParameterizedTest
    @MethodSource("servers")
    void conditionsHoldOnCopiesMovesAndLargeWrites(Set<Quirk> server) {
        withStore(server, store -> {
            store.writeString("a", "a");
            String current = store.writeString("b", "b").version();

            for (WriteOption condition :
                    List.of(CREATE_NEW, WriteOption.ifVersion("stale"), WriteOption.ifVersion(current + "0"))) {
                assertConflicts(
                        () -> store.copy("a", "b", condition),
                        () -> store.move("a", "b", condition),
                        () -> store.writeBytes("b", LARGE, condition));
            }
            assertThat(bucket.contents()).containsExactly("a=a", "b=b");
            store.move("a", "b", WriteOption.ifVersion(current));
            assertThat(bucket.contents()).containsExactly("b=a");
        });
    }

    @Test
    void aLargeAppendOnCephKeepsARivalsAppend() {
        withStore(BucketModel.CEPH, store -> {
            String version = store.writeBytes("log", LARGE).version();
            assertThat(version)
                    .endsWith("-2")
                    .isEqualTo(store.stat("log").orElseThrow().version());
            before("PUT", () -> store.writeString("log", "rival", APPEND));

            store.writeString("log", "own", APPEND);

            assertThat(store.newInputStream("log").readAllBytes())
                    .hasSize(LARGE.length + 8)
                    .endsWith("rivalown".getBytes(UTF_8));
        });
    }

    @Test
    void aNameThatTheServerWouldMisreadIsCopiedThroughTheClient() {
        withStore(Set.of(Quirk.DECODES_SOURCE_TWICE), store -> {
            store.writeString("a%20b", "right");
            store.writeString("a b", "wrong");

            store.move("a%20b", "x", CREATE_NEW);

            assertThat(bucket.contents()).containsExactly("a b=wrong", "x=right");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"when-required", "when-supported"})
    void anEmptyFileNeedsNoPropertyOnCeph(String checksums) {
        withStore(
                BucketModel.CEPH, store -> store.writeString("a", ""), "resource-store.s3.checksum-mode=" + checksums);

        assertThat(bucket.contents()).containsExactly("a=");
    }

    @Test
    void whenStrictWhatTheServerIgnoresIsRefusedBeforeAnythingIsWritten() {
        withStore(
                Set.of(Quirk.IGNORES_CONDITIONS_ON_PUT, Quirk.IGNORES_IF_MATCH_ON_DELETE),
                store -> {
                    WriteOption current =
                            WriteOption.ifVersion(store.writeString("a", "a").version());
                    store.copy("a", "b");

                    Map<Runnable, String> gaps = Map.of(
                            () -> store.writeString("c", "", CREATE_NEW),
                                    "If-None-Match on PutObject, which CREATE_NEW",
                            () -> store.newOutputStream("a", current), "If-Match on PutObject, which ifVersion",
                            () -> store.writeString("a", "", APPEND),
                                    "If-Match on PutObject, which ifVersion and APPEND need",
                            () -> store.copy("a", "c", CREATE_NEW), "If-None-Match on PutObject",
                            () -> store.move("a", "c"), "If-Match on DeleteObject");
                    gaps.forEach((change, gap) -> assertThatThrownBy(change::run)
                            .isExactlyInstanceOf(ResourceStoreException.class)
                            .hasMessageContaining("this S3 server does not enforce " + gap)
                            .hasMessageEndingWith(BEST_EFFORT));
                },
                STRICT);

        assertThat(bucket.contents()).containsExactly("a=a", "b=a");
    }

    @Test
    void onePropertyAcceptsACheckJustBeforeTheChange() {
        withStore(
                Set.of(
                        Quirk.IGNORES_CONDITIONS_ON_PUT,
                        Quirk.IGNORES_CONDITIONS_ON_COMPLETE,
                        Quirk.IGNORES_IF_MATCH_ON_DELETE),
                store -> {
                    store.writeString("a", "1", CREATE_NEW);
                    store.writeString("a", "2", APPEND);
                    assertConflicts(
                            () -> store.writeString("a", "", CREATE_NEW),
                            () -> store.writeBytes("a", LARGE, WriteOption.ifVersion("stale")));
                    store.move("a", "b", CREATE_NEW);
                },
                BEST_EFFORT);

        assertThat(bucket.contents()).containsExactly("b=12");
    }

    @Test
    void aConditionOnMoreThanOneRequestCanHoldIsRefusedOnCeph() {
        s3.reply(S3Stub.head(6L << 30));

        withStore(
                BucketModel.CEPH,
                store -> assertThatThrownBy(() -> store.copy("a", "b", CREATE_NEW))
                        .hasMessageContaining("ignores conditions on CompleteMultipartUpload"));
        assertThat(s3.kinds()).containsExactly("HEAD");
    }

    @ParameterizedTest
    @MethodSource("servers")
    void aWriteThatLandsJustBeforeAMovesDeleteIsKept(Set<Quirk> server) {
        withStore(server, store -> {
            store.writeString("a", "old");
            before("DELETE", () -> store.writeString("a", "new"));

            assertThatThrownBy(() -> store.move("a", "b")).hasMessageContaining("the source kept");
        });

        assertThat(bucket.contents()).containsExactly("a=new", "b=old");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theSecondOfTwoMoversFindsNoFile(boolean createNew) {
        WriteOption[] options = createNew ? new WriteOption[] {CREATE_NEW} : new WriteOption[0];
        withStore(
                Set.of(),
                store -> withStore(Set.of(), rival -> {
                    store.writeString("job", "work");
                    before("DELETE", () -> rival.move("job", "theirs", options));

                    assertThatThrownBy(() -> store.move("job", "ours", options))
                            .isInstanceOf(ResourceNotFoundException.class)
                            .hasMessageEndingWith(
                                    createNew ? "deleted the file first" : "A copy is left at the target");
                }));

        assertThat(bucket.contents())
                .isEqualTo(createNew ? List.of("theirs=work") : List.of("ours=work", "theirs=work"));
    }

    @Test
    void aMoverThatLosesToOneWithTheSameTargetLeavesTheFile() {
        withStore(
                Set.of(),
                store -> withStore(Set.of(), rival -> {
                    store.writeString("job", "work");
                    before("DELETE", () -> rival.move("job", "done"));

                    assertThatExceptionOfType(ResourceNotFoundException.class)
                            .isThrownBy(() -> store.move("job", "done", CREATE_NEW));
                }));

        assertThat(bucket.contents()).containsExactly("done=work");
    }

    @ParameterizedTest
    @ValueSource(ints = {500, 502, 503, 504})
    void aChangeThatAProxyAppliedAndThenDeniedIsNeitherRepeatedNorAConflict(int status) {
        withStore(Set.of(), store -> {
            Map<Runnable, String> changes = new LinkedHashMap<>();
            changes.put(() -> store.writeString("a", "1", CREATE_NEW), "PUT");
            changes.put(() -> store.writeString("a", "2", APPEND), "PUT");
            changes.put(() -> store.copy("a", "b", CREATE_NEW), "complete");
            changes.put(() -> store.move("b", "c", CREATE_NEW), "DELETE");

            changes.forEach((change, kind) -> {
                AtomicBoolean denied = new AtomicBoolean();
                s3.script = request -> {
                    S3Stub.Reply applied = bucket.answer(request);
                    return request.kind().equals(kind) && !denied.getAndSet(true)
                            ? status(status, "Unavailable")
                            : applied;
                };
                assertThatThrownBy(change::run)
                        .isExactlyInstanceOf(ResourceStoreException.class)
                        .hasMessageContaining("may or may not have taken effect");
            });
        });

        assertThat(bucket.contents()).containsExactly("a=12", "c=12");
    }

    @Test
    void cephsReplyToALostRaceIsAConflict() {
        s3.reply(
                exchange -> {
                    exchange.getResponseHeaders()
                            .set("x-amz-request-id", "tx00000c1e4979a05aaf7e3-006b25c547-100a-default");
                    error(500, "UnknownError").send(exchange);
                },
                error(412, "PreconditionFailed"));

        withStore(BucketModel.CEPH, store -> assertConflicts(() -> store.writeString("a", "", CREATE_NEW)));
    }

    @Test
    void theServerIsTriedLateOnceAndWithoutATrace() {
        withStore(BucketModel.CEPH, store -> {
            store.writeString("a", "");
            store.copy("a", "b");
            store.readBytes("b");
            store.delete("b");
            assertThat(s3.probes).isEmpty();

            store.move("a", "b", CREATE_NEW);
            int tried = s3.probes.size();
            store.move("b", "c", CREATE_NEW);
            store.writeString("c", "c", APPEND);

            assertThat(s3.probes).isNotEmpty().hasSize(tried);
        });

        assertThat(bucket.contents()).containsExactly("c=c");
    }

    @Test
    void neitherTheHealthCheckNorAReadOnlyStoreTriesTheServer() {
        s3.reply(S3Stub.listing(false));

        withStore(Set.of(), store -> ((DefaultResourceStore) store).checkAvailable());
        withStore(
                Set.of(),
                store -> assertThatThrownBy(() -> store.move("a", "b", CREATE_NEW))
                        .hasMessageContaining("read-only"),
                "resource-store.read-only=true");

        assertThat(s3.probes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"https://s3-gateway-1.us-east-1.elb.amazonaws.com", "https://s3.example.com"})
    void anotherServerUnderASimilarNameIsTried(String endpoint) {
        try (S3Client other = s3.clientThatBelievesInAws(endpoint)) {
            new DefaultResourceStore(new S3Backend(other, "bucket", "pre")).writeString("a", "1", CREATE_NEW);
        }

        assertThat(s3.probes).isNotEmpty();
    }

    @Test
    void whenStrictATrialThatFailsChangesNothingAndIsMadeAgain() {
        withStore(
                Set.of(),
                store -> {
                    s3.probeScript = request -> error(403, "AccessDenied");
                    assertThatThrownBy(() -> store.writeString("a", "1", CREATE_NEW))
                            .hasMessageContainingAll(
                                    "nothing was changed", "pre/.resource-store-probe-*", "AccessDenied", BEST_EFFORT);
                    withStore(Set.of(), accepting -> accepting.writeString("b", "2", CREATE_NEW), BEST_EFFORT);

                    s3.probeScript = bucket::answer;
                    store.writeString("a", "3", CREATE_NEW);
                },
                STRICT);

        assertThat(bucket.contents()).containsExactly("a=3", "b=2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "https://s3.eu-west-1.amazonaws.com",
                "https://s3.eusc-de-east-1.amazonaws.eu",
                "https://bucket.vpce-1.s3.us-east-1.vpce.amazonaws.com"
            })
    void awsPaysNoExtraRequest(String endpoint) {
        try (S3Client aws = s3.clientThatBelievesInAws(endpoint)) {
            ResourceStore store = new DefaultResourceStore(new S3Backend(aws, "bucket", "pre"));

            store.writeString("a", "1", CREATE_NEW);
            store.writeString("a", "2", APPEND);
            store.move("a", "b");
            store.copy("b", "c", CREATE_NEW);
        }

        assertThat(s3.probes).isEmpty();
        assertThat(s3.kinds())
                .containsExactly("PUT", "GET", "PUT", "HEAD", "PUT", "DELETE", "HEAD", "create", "part", "complete");
        assertThat(bucket.contents()).containsExactly("b=12", "c=12");
    }
}
