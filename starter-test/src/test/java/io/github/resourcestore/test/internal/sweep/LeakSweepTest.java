package io.github.resourcestore.test.internal.sweep;

import static io.github.resourcestore.test.OperationType.WRITE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.SweepResult;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Which streams count as left open after a failed write. */
@ExtendWith(ResourceStoreExtension.class)
class LeakSweepTest {
    private static final Path FOLDER = Path.of("leak-sweep").toAbsolutePath();

    private final CapturingResourceStore store;

    LeakSweepTest(CapturingResourceStore store) {
        this.store = store;
        store.mount(FOLDER);
    }

    static Stream<Arguments> wrappers() {
        return Stream.of("writer", "buffered", "print", "gzip", "zip", "objects")
                .flatMap(wrapper -> Stream.of(100, 50_000, 100_000)
                        .flatMap(size ->
                                Stream.of(Arguments.of(wrapper, size, true), Arguments.of(wrapper, size, false))));
    }

    @ParameterizedTest
    @MethodSource("wrappers")
    void aWrapperInTryWithResourcesIsNoLeak(String wrapper, int size, boolean plain) {
        byte[] content = new byte[size];
        new Random(1).nextBytes(content);

        SweepResult result = store.sweepFaults(
                () -> write(
                        wrapper,
                        content,
                        plain ? Files.newOutputStream(FOLDER.resolve("a")) : store.newOutputStream("a")),
                outcome -> {});

        assertThat(result.cases()).isEqualTo(8);
    }

    private static void write(String wrapper, byte[] content, OutputStream file) throws IOException {
        if (wrapper.equals("writer")) {
            try (Writer out = new BufferedWriter(new OutputStreamWriter(file, ISO_8859_1))) {
                out.write(new String(content, ISO_8859_1));
            }
            return;
        }
        try (OutputStream out = switch (wrapper) {
            case "buffered" -> new BufferedOutputStream(file);
            case "print" -> new PrintStream(file, false, UTF_8);
            case "gzip" -> new GZIPOutputStream(file);
            case "zip" -> new ZipOutputStream(file);
            default -> new ObjectOutputStream(file);
        }) {
            if (out instanceof ZipOutputStream zip) {
                zip.putNextEntry(new ZipEntry("entry"));
            }
            for (int done = 0; done < content.length; done += 100) {
                out.write(content, done, 100);
            }
        }
    }

    @Test
    void aLeakInTheApplicationsOwnCloseMethodIsFound() {
        AutoCloseable exporter = new AutoCloseable() {
            @Override
            public void close() throws IOException {
                OutputStream out = store.newOutputStream("a");
                out.write(new byte[10]);
                out.close();
            }
        };

        assertThatThrownBy(() -> store.sweepFaults(exporter::close, outcome -> {}))
                .hasMessageContainingAll(
                        "1 stream was never closed",
                        "A write to it failed. Declare the stream itself in try-with-resources");
    }

    @Test
    void theStoresOwnWaysOfWritingAreNoLeak() {
        SweepResult result = store.sweepFaults(
                () -> {
                    store.write("a", out -> out.write(new byte[10]));
                    try (Writer out = store.newWriter("b")) {
                        out.write("x".repeat(100_000));
                    }
                    ResourceOutputStream out = store.newOutputStream("c");
                    try {
                        out.write(new byte[10]);
                        out.close();
                    } finally {
                        out.abort();
                    }
                },
                outcome -> {});

        assertThat(result.cases()).isEqualTo(24);
    }

    @Test
    void outsideASweepAStreamThatFailedNeedNotBeClosed() throws IOException {
        store.on(WRITE, "*").afterBytes(1).fail();

        for (OutputStream out : List.of(
                store.newOutputStream("a"),
                new FileOutputStream(FOLDER.resolve("b").toFile()))) {
            assertThatIOException().isThrownBy(() -> out.write(new byte[2]));
        }

        assertThatNoException().isThrownBy(store::verifyClean);
    }
}
