package io.github.resourcestore.benchmarks;

import io.awspring.cloud.s3.InMemoryBufferingS3OutputStreamProvider;
import io.awspring.cloud.s3.PropertiesS3ObjectContentTypeResolver;
import io.awspring.cloud.s3.S3OutputStreamProvider;
import io.awspring.cloud.s3.S3Resource;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.s3.S3Backend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.util.StreamUtils;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;

/** Writing and reading one object on S3Proxy. All three use the same client. */
@State(Scope.Benchmark)
@Warmup(iterations = 12, time = 2)
@Measurement(iterations = 2, time = 2)
@SuppressWarnings("NullAway.Init")
public class S3Transfers {

    private static final String BUCKET = S3ProxyServer.BUCKET;
    private static final String KEY = "file.bin";

    @Param({"1KB", "64MB"})
    public String size;

    @Param({"write", "read"})
    public String work;

    private final AtomicInteger requests = new AtomicInteger();
    private byte[] content;
    private S3ProxyServer server;
    private S3Client client;
    private ResourceStore store;
    private S3OutputStreamProvider streams;

    @Setup
    public void start() throws IOException, InterruptedException {
        content = Scratch.noise(size);
        server = new S3ProxyServer();
        client = S3ProxyServer.clientBuilder(server.endpoint())
                .overrideConfiguration(settings -> settings.addExecutionInterceptor(new ExecutionInterceptor() {
                    @Override
                    public void beforeTransmission(Context.BeforeTransmission context, ExecutionAttributes attributes) {
                        requests.incrementAndGet();
                    }
                }))
                .build();
        store = new DefaultResourceStore(new S3Backend(client, BUCKET, ""));
        streams = new InMemoryBufferingS3OutputStreamProvider(client, new PropertiesS3ObjectContentTypeResolver());
        client.putObject(request -> request.bucket(BUCKET).key(KEY), RequestBody.fromBytes(content));
    }

    @TearDown
    public void stop() throws IOException {
        client.close();
        server.close();
    }

    /** Prints how many requests each way of doing the work takes. */
    static void printRequestCounts() throws Exception {
        for (String size : List.of("1KB", "64MB")) {
            S3Transfers transfers = new S3Transfers();
            transfers.size = size;
            transfers.start();
            for (String work : List.of("write", "read")) {
                transfers.work = work;
                System.out.println("Requests to " + work + " " + size + ": store " + transfers.count(transfers::store)
                        + ", sdk " + transfers.count(transfers::sdk) + ", springCloudAws "
                        + transfers.count(transfers::springCloudAws));
            }
            transfers.stop();
        }
    }

    private int count(Callable<Object> transfer) throws Exception {
        requests.set(0);
        transfer.call();
        return requests.get();
    }

    @Benchmark
    public Object store() {
        return work.equals("write") ? store.writeBytes(KEY, content) : store.readBytes(KEY);
    }

    @Benchmark
    public Object sdk() {
        return work.equals("write")
                ? client.putObject(request -> request.bucket(BUCKET).key(KEY), RequestBody.fromBytes(content))
                : client.getObjectAsBytes(request -> request.bucket(BUCKET).key(KEY))
                        .asByteArrayUnsafe();
    }

    @Benchmark
    public Object springCloudAws() throws IOException {
        S3Resource resource = new S3Resource(BUCKET, KEY, client, streams);
        if (work.equals("read")) {
            return resource.getContentAsByteArray();
        }
        // As S3Template.upload does.
        try (OutputStream out = resource.getOutputStream()) {
            return StreamUtils.copy(new ByteArrayInputStream(content), out);
        }
    }
}
