package io.github.resourcestore.s3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.s3.internal.sign.RewrittenAddress;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.Assert;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.SdkRequest;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;

/** The application's own client works with no setting, whatever it takes from its thread or does to a request. */
@Timeout(50)
class ApplicationsClientTest {

    private static final byte[] CONTENT = new byte[40 << 20];
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @AutoClose
    private final S3Stub s3 = new S3Stub();

    private volatile int longestRange = CONTENT.length;

    ApplicationsClientTest() throws IOException {
        new Random(1).nextBytes(CONTENT);
        s3.script = request -> request.header("Range") == null ? s3.model.answer(request) : range(request);
    }

    private S3Stub.Reply range(S3Stub.Request request) {
        String[] ends = request.header("Range").substring("bytes=".length()).split("-", -1);
        int first = Integer.parseInt(ends[0]);
        int asked = ends[1].isEmpty() ? CONTENT.length - 1 : Integer.parseInt(ends[1]);
        int last = Math.min(asked, first + longestRange - 1);
        return exchange -> {
            exchange.getResponseHeaders().set("ETag", s3.model.eTagOf(request));
            exchange.getResponseHeaders().set("Content-Range", "bytes " + first + "-" + last + "/" + CONTENT.length);
            exchange.sendResponseHeaders(206, last - first + 1L);
            exchange.getResponseBody().write(CONTENT, first, last - first + 1);
        };
    }

    private S3ClientBuilder builder() {
        return S3Client.builder()
                .endpointOverride(s3.endpoint())
                .forcePathStyle(true)
                .region(Region.US_EAST_1)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("dummy", "dummy")));
    }

    private static ResourceStore storeOn(S3Client client) {
        return new DefaultResourceStore(new S3Backend(client, "bucket", "pre"));
    }

    private static void assertTransfersWork(S3ClientBuilder builder) throws IOException {
        try (S3Client client = builder.build()) {
            storeOn(client).writeBytes("a+b", CONTENT);
            // A server may misread this name, so the copy goes through the client.
            storeOn(client).copy("a+b", "a");
            assertThat(Arrays.mismatch(storeOn(client).readBytes("a"), CONTENT)).isEqualTo(-1);
            try (InputStream in = storeOn(client).newInputStream("a")) {
                assertThat(Arrays.mismatch(in.readAllBytes(), CONTENT)).isEqualTo(-1);
            }
            storeOn(client).writeString("small", "1");
            storeOn(client).copy("small", "log", WriteOption.APPEND);
            storeOn(client).copy("small", "log", WriteOption.APPEND);
            assertThat(storeOn(client).readString("log")).isEqualTo("11");
        }
    }

    @Test
    void credentialsMayBelongToTheCallersThread() throws IOException {
        Thread tenant = Thread.currentThread();

        assertTransfersWork(builder().credentialsProvider(() -> {
            Assert.state(Thread.currentThread() == tenant, "no tenant");
            return AwsBasicCredentials.create("dummy", "dummy");
        }));
    }

    @Test
    void oneConnectionIsEnough() throws IOException {
        assertTransfersWork(builder()
                .httpClientBuilder(Apache5HttpClient.builder()
                        .maxConnections(1)
                        .connectionAcquisitionTimeout(Duration.ofMinutes(1))));
    }

    @Test
    void anyOtherClientStaysParallel() throws IOException {
        Set<String> threads = ConcurrentHashMap.newKeySet();

        assertTransfersWork(builder().credentialsProvider(() -> {
            threads.add(Thread.currentThread().getName());
            return AwsBasicCredentials.create("dummy", "dummy");
        }));

        assertThat(threads).contains("resource-store-s3-part");
        assertThat(s3.requests).anyMatch(request -> request.header("Range") != null);
    }

    @Test
    void aCopyThroughTheClientHoldsOnePartAtATime() {
        try (S3Client client = builder().build()) {
            storeOn(client).writeBytes("a+b", CONTENT);
            s3.requests.clear();

            storeOn(client).copy("a+b", "a");
        }

        assertThat(s3.kinds())
                .containsExactly("HEAD", "GET", "create", "part", "GET", "part", "GET", "part", "complete");
    }

    @Test
    void aCopyFailsIfTheServerShortensARange() {
        try (S3Client client = builder().build()) {
            storeOn(client).writeBytes("a+b", CONTENT);
            longestRange = 8 << 20;

            assertThatThrownBy(() -> storeOn(client).move("a+b", "a"))
                    .hasMessageContaining("another range than was asked for");
            assertThat(storeOn(client).exists("a")).isFalse();
            assertThat(storeOn(client).exists("a+b")).isTrue();
        }
    }

    @Test
    void aBackEndsOwnStreamTakesReadsOfNoBytes() throws IOException {
        try (S3Client client = builder().build()) {
            storeOn(client).writeBytes("a", CONTENT);

            try (InputStream in =
                    new S3Backend(client, "bucket", "pre").read(StorePath.of("a"), 0, Long.MAX_VALUE).stream()) {
                assertThat(Arrays.mismatch(in.readAllBytes(), CONTENT)).isEqualTo(-1);
            }
        }
    }

    private S3Client intercepted(ExecutionInterceptor interceptor) {
        return builder()
                .overrideConfiguration(options -> options.addExecutionInterceptor(interceptor))
                .build();
    }

    @Test
    void aLinkLeadsWhereAnInterceptorSendsARead() {
        try (S3Client client = intercepted(new ExecutionInterceptor() {
            @Override
            public SdkRequest modifyRequest(Context.ModifyRequest context, ExecutionAttributes attributes) {
                return context.request() instanceof GetObjectRequest read
                        ? read.toBuilder().key("tenant/" + read.key()).build()
                        : context.request();
            }
        })) {
            assertThat(storeOn(client).signDownload("a", MINUTE).uri()).hasPath("/bucket/tenant/pre/a");
        }

        assertThat(s3.requests).isEmpty();
    }

    @Test
    void aLinkIsRefusedIfAnInterceptorChangesTheUrl() {
        try (S3Client client = intercepted(new ExecutionInterceptor() {
            @Override
            public SdkHttpRequest modifyHttpRequest(Context.ModifyHttpRequest context, ExecutionAttributes attributes) {
                return context.httpRequest().toBuilder()
                        .encodedPath(context.httpRequest().encodedPath().replace("/pre/", "/tenant/"))
                        .build();
            }
        })) {
            assertThatThrownBy(() -> storeOn(client).signDownload("a", MINUTE))
                    .hasMessageContaining("a link would lead to another object");
        }
    }

    @Test
    void anInterceptorThatOnlyWatchesSeesNothingOfSigning() {
        AtomicBoolean seen = new AtomicBoolean();
        try (S3Client client = intercepted(new ExecutionInterceptor() {
            @Override
            public void beforeExecution(Context.BeforeExecution context, ExecutionAttributes attributes) {
                seen.set(true);
            }
        })) {
            assertThat(storeOn(client).signDownload("a", MINUTE).uri()).hasPath("/bucket/pre/a");
        }

        assertThat(seen).isFalse();
    }

    @Test
    void aHostMayDifferButNotInItsBucket() {
        URI link = URI.create("https://bucket.s3.example.com/a");

        assertThat(new RewrittenAddress("bucket", "a", "bucket.proxy.example.com", "/a").isNamedBy(link, null, null))
                .isTrue();
        assertThat(new RewrittenAddress("bucket", "a", "tenant.s3.example.com", "/a").isNamedBy(link, null, null))
                .isFalse();
    }

    @Test
    void theStoresOwnClientOutlastsAnExecutorThatShutdownWaitsFor() {
        s3.runner().withBean(WaitingExecutor.class).run(context -> {
            ResourceStore store = context.getBean(ResourceStore.class);
            WaitingExecutor executor = context.getBean(WaitingExecutor.class);
            executor.execute(() -> {
                executor.shuttingDown.join();
                store.writeString("late", "written");
            });
        });

        assertThat(s3.model.contents()).containsExactly("late=written");
    }

    static class WaitingExecutor extends ThreadPoolTaskExecutor {

        private static final long serialVersionUID = 1L;

        final transient CompletableFuture<Void> shuttingDown = new CompletableFuture<>();

        WaitingExecutor() {
            setWaitForTasksToCompleteOnShutdown(true);
            setAwaitTerminationSeconds(40);
        }

        @Override
        public void destroy() {
            shuttingDown.complete(null);
            super.destroy();
        }
    }
}
