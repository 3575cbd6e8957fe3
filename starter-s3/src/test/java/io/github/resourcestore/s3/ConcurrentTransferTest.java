package io.github.resourcestore.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.ByteArrayResource;

@Timeout(60)
class ConcurrentTransferTest {
    private static final int PART = 5 << 20;
    private static final byte[] CONTENT = noise(7 * PART + 123);

    @AutoClose
    private final S3Stub s3 = new S3Stub();

    private volatile String version = "old";

    ConcurrentTransferTest() throws IOException {}

    private static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    private void withStore(ThrowingConsumer<ResourceStore> test) {
        s3.runner()
                .withPropertyValues("resource-store.s3.concurrency=3")
                .run(context -> test.accept(context.getBean(ResourceStore.class)));
    }

    @AfterEach
    void noThreadIsLeft() {
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().equals("resource-store-s3-part"));
    }

    /** Holds the first requests back until that many are there at once. */
    private static Function<S3Stub.Request, S3Stub.Reply> meeting(
            int count, Predicate<S3Stub.Request> which, Function<S3Stub.Request, S3Stub.Reply> script) {
        CountDownLatch all = new CountDownLatch(count);
        return request -> exchange -> {
            if (which.test(request)) {
                all.countDown();
                await(all);
            }
            script.apply(request).send(exchange);
        };
    }

    private static void await(CountDownLatch latch) throws IOException {
        try {
            latch.await();
        } catch (InterruptedException ex) {
            throw new IOException(ex);
        }
    }

    private static boolean isPart(S3Stub.Request request) {
        return request.kind().equals("part");
    }

    private static boolean isRange(S3Stub.Request request) {
        return request.header("Range") != null;
    }

    /** Once it is replaced, the object is all zeros. The server ignores conditions. */
    private S3Stub.Reply serve(S3Stub.Request request) {
        String served = version;
        byte[] bytes = served.equals("old") ? CONTENT : new byte[CONTENT.length];
        String[] range = (isRange(request) ? request.header("Range") : "bytes=0-" + (bytes.length - 1))
                .substring(6)
                .split("-", -1);
        int start = Integer.parseInt(range[0]);
        int length = Integer.parseInt(range[1]) - start + 1;
        return exchange -> {
            exchange.getResponseHeaders().set("ETag", "\"" + served + "\"");
            if (isRange(request)) {
                exchange.getResponseHeaders()
                        .set("Content-Range", "bytes " + start + "-" + range[1] + "/" + bytes.length);
            }
            exchange.sendResponseHeaders(isRange(request) ? 206 : 200, length);
            for (int done = 0; done < length; done += 65_536) {
                exchange.getResponseBody().write(bytes, start + done, Math.min(65_536, length - done));
            }
        };
    }

    private byte[] uploaded(String path) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        s3.requests.stream()
                .filter(request -> isPart(request) && request.path().endsWith(path))
                .sorted(Comparator.comparing(request -> Integer.valueOf(request.parameter("partNumber"))))
                .forEach(request -> all.writeBytes(request.content()));
        return all.toByteArray();
    }

    private static byte[] streamed(InputStream in) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        in.transferTo(out);
        return out.toByteArray();
    }

    private static void assertIsTheContent(byte[] bytes, int from) {
        assertThat(Arrays.mismatch(bytes, 0, bytes.length, CONTENT, from, CONTENT.length))
                .isEqualTo(-1);
    }

    @Test
    void partsGoUpAndAreCopiedTogether() {
        withStore(store -> {
            s3.script = meeting(3, ConcurrentTransferTest::isPart, S3Stub::uploading);
            store.writeBytes("whole", CONTENT);
            s3.script = meeting(3, ConcurrentTransferTest::isPart, S3Stub::uploading);
            store.writeFrom("streamed", new ByteArrayResource(CONTENT));
            s3.script = meeting(
                    3,
                    ConcurrentTransferTest::isPart,
                    request -> request.method().equals("HEAD") ? S3Stub.head(6L << 30) : S3Stub.uploading(request));
            store.copy("huge", "copy");
        });
        assertIsTheContent(uploaded("whole"), 0);
        assertIsTheContent(uploaded("streamed"), 0);
        assertThat(s3.requests)
                .filteredOn(request -> request.kind().equals("complete"))
                .hasSize(3)
                .allSatisfy(complete -> assertThat(Pattern.compile("<PartNumber>(\\d+)")
                                .matcher(new String(complete.body(), UTF_8))
                                .results()
                                .map(number -> Integer.valueOf(number.group(1)))
                                .toList())
                        .isSorted()
                        .hasSizeGreaterThan(7));
    }

    @Test
    void oneThreadCanHaveMoreStreamsOpenThanThereAreLanes() {
        s3.script = S3Stub::uploading;
        withStore(store -> {
            List<ResourceOutputStream> streams = Stream.of("a", "b", "c", "d", "e")
                    .map(path -> store.newOutputStream(path))
                    .toList();
            for (int done = 0; done < 2 * PART; done += PART / 5) {
                for (OutputStream out : streams) {
                    out.write(CONTENT, done, PART / 5);
                }
            }
            for (OutputStream out : streams) {
                out.close();
            }
        });
        assertThat(List.of("a", "b", "c", "d", "e"))
                .allMatch(path -> Arrays.equals(uploaded(path), Arrays.copyOf(CONTENT, 2 * PART)));
    }

    @Test
    void aFailedPartOrAnAbortStopsTheRestAndFreesTheLanes() {
        withStore(store -> {
            for (Runnable failing : List.<Runnable>of(
                    () -> store.writeBytes("a", CONTENT), () -> store.writeFrom("a", new ByteArrayResource(CONTENT)))) {
                s3.script = meeting(
                        3,
                        ConcurrentTransferTest::isPart,
                        request -> isPart(request) ? S3Stub.error(400, "Bad") : S3Stub.uploading(request));
                s3.requests.clear();
                assertThatThrownBy(failing::run).hasMessageContaining("400 Bad");
                assertThat(s3.kinds()).containsExactly("create", "part", "part", "part", "abort");
            }
            s3.script = S3Stub::uploading;
            ResourceOutputStream out = store.newOutputStream("a");
            out.write(CONTENT);
            out.abort();
            assertThat(s3.kinds()).contains("abort").doesNotContain("complete");
            s3.script = meeting(3, ConcurrentTransferTest::isPart, S3Stub::uploading);
            assertThat(store.writeFrom("a", new ByteArrayResource(CONTENT)).size())
                    .isEqualTo(CONTENT.length);
        });
    }

    @Test
    void rangesComeDownTogether() {
        withStore(store -> {
            s3.script = meeting(3, ConcurrentTransferTest::isRange, this::serve);
            assertIsTheContent(store.readBytes("a"), 0);
            s3.script = meeting(2, ConcurrentTransferTest::isRange, this::serve);
            assertIsTheContent(store.read("a", ConcurrentTransferTest::streamed), 0);
        });
    }

    @Test
    void aLookAtTheStartIsOneRequestAndAnEarlyCloseEndsStalledRanges() {
        CountDownLatch stalled = new CountDownLatch(1);
        s3.script = request -> !isRange(request)
                ? serve(request)
                : exchange -> {
                    exchange.getResponseHeaders().set("ETag", "\"old\"");
                    exchange.getResponseHeaders()
                            .set("Content-Range", request.header("Range").replace('=', ' ') + "/*");
                    exchange.sendResponseHeaders(206, 4 << 20);
                    exchange.getResponseBody().flush();
                    stalled.countDown();
                    await(new CountDownLatch(1));
                };
        s3.runner().withPropertyValues("resource-store.s3.read-timeout=10m").run(context -> {
            try (InputStream in = context.getBean(ResourceStore.class).newInputStream("a")) {
                assertThat(in.readNBytes(1_000_000)).hasSize(1_000_000);
                assertThat(s3.requests).hasSize(1);
                assertThat(in.readNBytes(100_000)).hasSize(100_000);
                stalled.await();
            }
            assertThat(s3.requests).hasSize(2);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5})
    void aReadKeepsItsVersionWhenTheObjectIsReplaced(int afterRequests) {
        s3.script = request -> {
            S3Stub.Reply reply = serve(request);
            version = s3.requests.size() >= afterRequests ? "new" : "old";
            return reply;
        };
        withStore(store -> {
            assertIsTheContent(store.readBytes("a"), 0);
            s3.requests.clear();
            version = "old";
            assertIsTheContent(store.read("a", ConcurrentTransferTest::streamed), 0);
        });
    }

    @Test
    void aReadFailsIfTheObjectIsReplacedAndItsFirstConnectionIsGone() {
        s3.script = request -> isRange(request) ? serve(request) : S3Stub.body(CONTENT.length, 2 * PART);
        withStore(store -> {
            assertThatThrownBy(() -> store.readBytes("a")).isExactlyInstanceOf(ResourceStoreException.class);
            assertThatThrownBy(() -> store.read("a", ConcurrentTransferTest::streamed))
                    .isExactlyInstanceOf(ResourceStoreException.class);
        });
    }

    @Test
    void anyMixOfReadsAndSkipsGivesTheRightBytes() {
        s3.script = this::serve;
        Random random = new Random(15);
        byte[] buffer = new byte[3 * PART];
        withStore(store -> {
            for (int round = 0; round < 12; round++) {
                int position = random.nextInt(PART);
                try (InputStream in = store.newInputStream("a", position, CONTENT.length - position)) {
                    while (position < CONTENT.length) {
                        int length = Math.min(
                                CONTENT.length - position,
                                1
                                        + random.nextInt(List.of(10, 100_000, 3 << 20, 3 * PART)
                                                .get(random.nextInt(4))));
                        if (random.nextInt(6) == 0) {
                            in.skipNBytes(length);
                        } else {
                            assertThat(in.readNBytes(buffer, 0, length)).isEqualTo(length);
                            assertThat(Arrays.mismatch(buffer, 0, length, CONTENT, position, position + length))
                                    .isEqualTo(-1);
                        }
                        position += length;
                    }
                    assertThat(in.read()).isEqualTo(-1);
                }
            }
        });
    }

    @Test
    void aRangeThatFailsOnceCostsNoByteThoughTheFirstConnectionIsGone() {
        AtomicBoolean failed = new AtomicBoolean();
        s3.script = request -> !isRange(request)
                ? exchange -> {
                    exchange.getResponseHeaders().set("ETag", "\"old\"");
                    exchange.sendResponseHeaders(200, CONTENT.length);
                    exchange.getResponseBody().write(CONTENT, 0, PART + 1);
                }
                : failed.getAndSet(true) ? serve(request) : S3Stub.error(400, "Bad");
        withStore(store -> assertIsTheContent(store.readBytes("a"), 0));
    }

    @Test
    void readersBeyondTheLanesStayOnTheirOneConnection() {
        s3.script = this::serve;
        withStore(store -> {
            try (InputStream paused = store.newInputStream("paused")) {
                assertThat(paused.readNBytes(3 << 20)).hasSize(3 << 20);
                assertIsTheContent(store.readBytes("late"), 0);
            }
        });
        assertThat(s3.requests)
                .filteredOn(request -> request.path().endsWith("late"))
                .hasSize(1);
    }
}
