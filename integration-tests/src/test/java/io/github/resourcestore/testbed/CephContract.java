package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.s3.S3Backend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.contract.ResourceStoreContract;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.DeleteObjectRequest;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;

/** What must hold on Ceph in either kind of bucket, on top of the contract. */
abstract class CephContract extends ResourceStoreContract {

    static final int TURNS = Integer.getInteger("turns", 15);

    @AutoClose
    final Ceph ceph;

    private final String[] properties;

    CephContract(boolean versioned, String... properties) {
        this.ceph = new Ceph(versioned);
        this.properties = properties;
    }

    @Override
    protected ResourceStore createStore() {
        return ceph.store("pre", properties);
    }

    @Override
    protected Set<Difference> differences() {
        return Set.of(Difference.FILE_AND_DIRECTORY_MAY_SHARE_A_NAME);
    }

    @AfterEach
    void nothingIsLeftBehind() {
        ceph.assertNothingIsLeftBehind();
    }

    @Test
    void aFolderWithAPercentSignIsListed() {
        ResourceStore store = createStore();
        store.writeString("50% off/a+b %41", "");

        assertThat(store.list("50% off")).extracting(ResourceInfo::path).containsExactly("50% off/a+b %41");
        store.deleteAll("50% off");
        assertThat(store.list("")).isEmpty();
    }

    @Test
    void whatAnotherToolSetIsKept() {
        Map<String, String> expected = Map.of(
                "Content-Encoding",
                "br",
                "Cache-Control",
                "no-cache",
                "Content-Disposition",
                "inline",
                "x-amz-meta-owner",
                "accounts",
                "x-amz-tagging-count",
                "1");
        ceph.client.putObject(
                request -> request.bucket(ceph.bucket)
                        .key("pre/a.txt")
                        .contentType("text/plain")
                        .contentEncoding("br")
                        .cacheControl("no-cache")
                        .contentDisposition("inline")
                        .metadata(Map.of("owner", "accounts"))
                        .tagging("level=top%20secret"),
                RequestBody.fromString("a"));
        ResourceStore store = createStore();

        store.copy("a.txt", "copy.txt");
        store.copy("a.txt", "new.txt", CREATE_NEW);
        store.writeBytes("a.txt", new byte[17 << 20], APPEND);
        store.move("a.txt", "moved.pdf");

        assertThat(List.of("copy.txt", "new.txt", "moved.pdf")).allSatisfy(path -> {
            HeadObjectResponse head = ceph.client.headObject(
                    request -> request.bucket(ceph.bucket).key("pre/" + path));
            expected.forEach((name, value) ->
                    assertThat(head.sdkHttpResponse().firstMatchingHeader(name)).contains(value));
            assertThat(head.contentType()).isEqualTo(path.endsWith("pdf") ? "application/pdf" : "text/plain");
            assertThat(ceph.client
                            .getObjectTagging(
                                    request -> request.bucket(ceph.bucket).key("pre/" + path))
                            .tagSet())
                    .singleElement()
                    .returns("top secret", tag -> tag.value());
        });
    }

    /** The writer goes through another client, as another process would, just before the delete is sent. */
    @Test
    void aWriteThatLandsJustBeforeAMovesDeleteIsKept() {
        ResourceStore writer = ceph.store("pre");
        AtomicBoolean armed = new AtomicBoolean(true);
        ExecutionInterceptor rival = new ExecutionInterceptor() {
            @Override
            public void beforeTransmission(Context.BeforeTransmission context, ExecutionAttributes attributes) {
                if (context.request() instanceof DeleteObjectRequest delete
                        && delete.key().equals("pre/a")
                        && armed.getAndSet(false)) {
                    writer.writeString("a", "new");
                }
            }
        };
        writer.writeString("a", "old");

        try (S3Client client = Ceph.clientBuilder()
                .overrideConfiguration(settings -> settings.addExecutionInterceptor(rival))
                .build()) {
            ResourceStore mover = new DefaultResourceStore(new S3Backend(client, ceph.bucket, "pre"));
            assertThatThrownBy(() -> mover.move("a", "b")).hasMessageContaining("the source kept");
        }

        assertThat(writer.readString("a")).isEqualTo("new");
    }

    @Test
    void anEmptyFileIsWrittenWithEitherChecksumModeAndThroughAnApplicationsClient() {
        ceph.store("pre", "s3.checksum-mode=when-required").writeString("a", "");
        try (S3Client withDefaults = Ceph.clientBuilder().build()) {
            new DefaultResourceStore(new S3Backend(withDefaults, ceph.bucket, "pre")).writeString("b", "");
        }

        assertThat(createStore().find("*")).extracting(ResourceInfo::size).containsExactly(0L, 0L);
    }
}
