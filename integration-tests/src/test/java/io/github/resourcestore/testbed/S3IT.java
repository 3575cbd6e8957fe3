package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.s3.S3Backend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.contract.ResourceStoreContract;
import java.io.ByteArrayInputStream;
import java.io.PipedInputStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ByteArrayResource;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;

class S3IT extends ResourceStoreContract {

    private static final String BUCKET = S3ProxyServer.BUCKET;

    @AutoClose
    private static S3ProxyServer server;

    @AutoClose
    private static OneAtATime relay;

    @AutoClose
    private static S3Client client;

    private final String prefix = "tests/" + UUID.randomUUID();

    @BeforeAll
    static void start() throws Exception {
        server = new S3ProxyServer();
        relay = new OneAtATime(server.endpoint());
        client = S3ProxyServer.client(relay.endpoint());
    }

    @Override
    protected ResourceStore createStore() {
        return new DefaultResourceStore(new S3Backend(client, BUCKET, prefix));
    }

    /** The order is S3Proxy's departure from S3, not the back end's. */
    @Override
    protected Set<Difference> differences() {
        return Set.of(Difference.FILE_AND_DIRECTORY_MAY_SHARE_A_NAME, Difference.LISTS_IN_UTF_16_ORDER);
    }

    @AfterEach
    void noUploadIsLeftOpen() {
        assertThat(server.client()
                        .listMultipartUploads(request -> request.bucket(BUCKET))
                        .uploads())
                .isEmpty();
    }

    @Test
    void moreThanAPageOfKeysIsListedAndDeleted() {
        ResourceStore store = createStore();
        List<String> paths =
                IntStream.range(0, 1001).mapToObj("d/%04d"::formatted).toList();
        paths.parallelStream().forEach(path -> store.writeString(path, ""));
        store.writeString("d0", "");

        assertThat(store.list("d")).extracting(ResourceInfo::path).isEqualTo(paths);
        assertThat(store.list("")).extracting(ResourceInfo::path).containsExactly("d", "d0");
        store.deleteAll("d");
        assertThat(store.find("**")).extracting(ResourceInfo::path).containsExactly("d0");
    }

    @Test
    void objectsArePlainAndCarryTheirContentType() {
        ResourceStore store = createStore();
        store.writeString("small.pdf", "");
        store.writeFrom("large.pdf", new ByteArrayResource(new byte[20 << 20]));
        store.writeString("draft.tmp", "x");
        store.move("draft.tmp", "moved.pdf");

        assertThat(List.of("small.pdf", "large.pdf", "moved.pdf")).allSatisfy(name -> {
            HeadObjectResponse head =
                    server.client().headObject(request -> request.bucket(BUCKET).key(prefix + "/" + name));
            assertThat(head.contentType()).isEqualTo("application/pdf");
            assertThat(head.metadata()).isEmpty();
        });
    }

    @Test
    void aSourceThatFailsAfterItsFirstPartLeavesNoUpload() {
        ResourceStore store = createStore();

        assertThatThrownBy(() -> store.writeFrom(
                        "a",
                        () -> new SequenceInputStream(
                                new ByteArrayInputStream(new byte[17 << 20]), new PipedInputStream())))
                .hasMessageContaining("Pipe not connected");
        assertThat(store.exists("a")).isFalse();
    }

    @Test
    void aMissingBucketIsNotAMissingFile() {
        ResourceStore store = new DefaultResourceStore(new S3Backend(server.client(), "absent", ""));

        assertThatThrownBy(() -> store.exists("a")).hasMessageContaining("the bucket 'absent' does not exist");
    }

    @Test
    void twoProcessesLoseNoUpdate() throws Exception {
        Race.INCREMENT.inTwoProcesses(
                relay.endpoint(),
                new DefaultResourceStore(new S3Backend(server.client(), BUCKET, "worker")),
                Integer.getInteger("s3.turns", 3));
    }

    @Test
    void aStreamLargerThanTheHeapGoesUpAndComesBack() throws Exception {
        long mebibytes = Long.getLong("mebibytes", 160);

        assertThat(ChildJvm.run(ChildJvm.command(Worker.class, "128m", "stream", server.endpoint(), mebibytes)))
                .isEqualTo((mebibytes << 20) + " bytes, intact");
    }

    @Test
    void curlFollowsSignedRequests() throws Exception {
        SignedRequests.assertThatTheyWork(createStore());
    }

    @Test
    void manyStreamsAtOnceFitASmallHeap() throws Exception {
        assertThat(ChildJvm.run(ChildJvm.command(Worker.class, "96m", "streams", server.endpoint())))
                .isEqualTo("204");
    }
}
