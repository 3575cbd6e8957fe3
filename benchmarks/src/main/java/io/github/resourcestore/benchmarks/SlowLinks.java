package io.github.resourcestore.benchmarks;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.s3.S3Backend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.core.io.ByteArrayResource;
import software.amazon.awssdk.core.async.AsyncRequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3AsyncClient;
import software.amazon.awssdk.services.s3.S3Client;

/** Moving 128 MiB through a {@link SlowRelay}. The peer has the store's part size, and eight connections. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 2)
@Measurement(iterations = 3)
@SuppressWarnings("NullAway.Init")
public class SlowLinks {
    private static final String KEY = "file.bin";
    private static final int PART = 16 << 20;

    @Param({"upload", "upload a stream", "download", "download a stream"})
    public String work;

    private final byte[] content = Scratch.noise("128MB");
    private final ExecutorService pool = Executors.newFixedThreadPool(8);
    private S3ProxyServer server;
    private SlowRelay relay;
    private S3Client client;
    private S3AsyncClient multipartClient;
    private ResourceStore store;

    @Setup
    public void start() throws IOException, InterruptedException {
        server = new S3ProxyServer();
        relay = new SlowRelay(server.endpoint(), Duration.ZERO);
        client = S3ProxyServer.client(relay.endpoint());
        multipartClient = S3AsyncClient.builder()
                .endpointOverride(relay.endpoint())
                .region(Region.US_EAST_1)
                .forcePathStyle(true)
                .credentialsProvider(client.serviceClientConfiguration().credentialsProvider())
                .multipartEnabled(true)
                .multipartConfiguration(
                        parts -> parts.minimumPartSizeInBytes((long) PART).apiCallBufferSizeInBytes(8L * PART))
                .build();
        store = new DefaultResourceStore(new S3Backend(client, S3ProxyServer.BUCKET, ""));
        new DefaultResourceStore(new S3Backend(server.client(), S3ProxyServer.BUCKET, "")).writeBytes(KEY, content);
    }

    @TearDown
    public void stop() throws IOException {
        pool.shutdown();
        multipartClient.close();
        client.close();
        relay.close();
        server.close();
    }

    @Benchmark
    public Object store() {
        return switch (work) {
            case "upload" -> store.writeBytes(KEY, content);
            case "upload a stream" -> store.writeFrom(KEY, new ByteArrayResource(content));
            case "download" -> store.readBytes(KEY);
            default -> store.read(KEY, in -> in.transferTo(OutputStream.nullOutputStream()));
        };
    }

    /** The SDK's asynchronous multipart client, or eight ranged requests at once. */
    @Benchmark
    public Object sdk() throws InterruptedException, ExecutionException {
        if (work.startsWith("upload")) {
            return multipartClient
                    .putObject(
                            put -> put.bucket(S3ProxyServer.BUCKET).key(KEY), AsyncRequestBody.fromBytesUnsafe(content))
                    .get();
        }
        byte[] whole = new byte[content.length];
        List<Callable<Integer>> ranges = IntStream.range(0, 8)
                .<Callable<Integer>>mapToObj(part -> () -> {
                    try (InputStream in = client.getObject(get -> get.bucket(S3ProxyServer.BUCKET)
                            .key(KEY)
                            .range("bytes=" + part * PART + "-" + ((part + 1) * PART - 1)))) {
                        return in.readNBytes(whole, part * PART, PART);
                    }
                })
                .toList();
        for (Future<Integer> range : pool.invokeAll(ranges)) {
            range.get();
        }
        return whole;
    }
}
