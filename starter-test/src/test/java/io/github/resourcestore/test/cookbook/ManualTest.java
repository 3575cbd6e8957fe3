package io.github.resourcestore.test.cookbook;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.test.OperationType.WRITE;
import static io.github.resourcestore.test.Operations.read;
import static io.github.resourcestore.test.Operations.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.SweepAction;
import io.github.resourcestore.test.SweepCheck;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The examples and messages that the manual shows outside the cookbook. */
@ExtendWith(ResourceStoreExtension.class)
class ManualTest {

    @Test
    void basics(CapturingResourceStore store) {
        store.writeString("reports/2026/q1.csv", "id,total\n");
        store.writeString("reports/2026/q1.csv", "1,9.50\n", APPEND);
        List<String> lines = store.readLines("reports/2026/q1.csv");
        List<ResourceInfo> reports = store.find("reports/**/*.csv").toList();
        store.scoped("reports").move("2026/q1.csv", "done/q1.csv");
        // Checks
        assertThat(lines).hasSize(2);
        assertThat(reports).hasSize(1);
        assertThat(store).hasOnlyFiles("reports/done/q1.csv");
    }

    @Test
    void streaming(CapturingResourceStore store) {
        store.given("big.log", "text");
        // Example
        store.write("big.log.gz", out -> {
            try (OutputStream gzip = new GZIPOutputStream(out)) {
                store.read("big.log", in -> in.transferTo(gzip));
            }
        });
        // Checks
        assertThat(store.<byte[]>read("big.log.gz", in -> new GZIPInputStream(in).readAllBytes()))
                .asString(UTF_8)
                .isEqualTo("text");
    }

    @Test
    void conditionalUpdate(CapturingResourceStore store) {
        store.given("counter", "41");
        // Example
        String version = store.stat("counter").orElseThrow().version();
        int next = Integer.parseInt(store.readString("counter")) + 1;
        store.writeString("counter", String.valueOf(next), WriteOption.ifVersion(version));
        // Checks
        assertThat(store).file("counter").hasContent("42");
    }

    @Test
    void withoutBoot() {
        ResourceStore store = new DefaultResourceStore(new DiskBackend(Path.of("data")));
        // Checks
        assertThat(store.list("")).isEmpty();
    }

    @Test
    void assertions(CapturingResourceStore store) {
        store.givenAll("classpath:fixtures/orders");
        store.writeString("out.txt", store.readString("README.txt"));
        // Example
        assertThat(store).file("out.txt").hasLines("Orders by month.").wasWrittenTimes(1);
        assertThat(store).file("out.txt").content().contains("month");
        assertThat(store).doesNotHaveFile("errors.txt").hasNoWrites("2026/**");
        assertThat(store).hasOperationsInOrder(read("README.txt"), write("out.txt"));
        assertThat(store).directory("2026").matches(Path.of("src/test/resources/fixtures/orders/2026"));
    }

    @Test
    void softly(CapturingResourceStore store) {
        store.given("a.txt", "A");
        // Example
        SoftAssertions.assertSoftly(softly -> {
            store.assertThat(softly).hasOnlyFiles("a.txt");
            store.assertThat(softly).as("the export").file("a.txt").hasContent("A");
        });
    }

    @Test
    void rules(CapturingResourceStore store) {
        store.on(WRITE, "b.txt").fail();
        store.on(WRITE, "out/**").nth(2).afterBytes(3).fail(new IOException("No space left on device"));
        store.on(WRITE, "a.txt").failAfterCommit();
        store.on(WRITE, "n.txt").times(1).run(() -> store.given("n.txt", "rival"));
        // Checks
        assertThat(Stream.of("b.txt", "out/1", "out/2", "a.txt", "n.txt")
                        .filter(path -> catchThrowable(() -> store.writeString(path, "text", CREATE_NEW)) == null))
                .containsExactly("out/1");
        assertThat(store).hasOnlyFiles("out/1", "a.txt", "n.txt");
    }

    @Test
    void sweep(CapturingResourceStore store) {
        store.given("in.txt", "data");
        SweepAction move = () -> {
            String text = store.readString("in.txt");
            store.delete("in.txt");
            store.writeString("out.txt", text);
        };
        SweepCheck nothingIsLost = outcome -> assertThat(store)
                .file(store.exists("in.txt") ? "in.txt" : "out.txt")
                .hasContent("data");
        // Checks
        assertThatThrownBy(() -> store.sweepFaults(move, nothingIsLost)).hasMessageStartingWith("""
                8 of 16 sweep cases failed. The first:
                I/O point 2, delete 'in.txt', failed after its commit, once. The action threw \
                io.github.resourcestore.ResourceStoreException: Cannot delete 'in.txt' in store [memory:]: \
                Input/output error (injected).
                Expected file 'out.txt' to exist, but it does not.
                The store has no files.
                Operations:
                  1. read 'in.txt', 4 bytes
                  2. delete 'in.txt': FAILED AFTER COMMIT (Input/output error (injected)) <- sweep: 2:after-commit:once
                To replay just this case, put this line before the sweep:
                  store.sweepOnly("2:after-commit:once");
                """);
    }

    @Test
    void leak(CapturingResourceStore store) throws IOException {
        store.given("a.txt", "A");
        new CodeUnderTest(store).firstByteWithoutClosing("a.txt");

        assertThat(catchThrowable(store::verifyClean)
                        .getMessage()
                        .replaceAll(":\\d+\\)", ":42)")
                        .replace(getClass().getPackageName(), "com.example"))
                .isEqualTo("""
                1 stream was never closed:
                  read 'a.txt', opened at com.example.CodeUnderTest.firstByteWithoutClosing(CodeUnderTest.java:42)
                Operations:
                  1. read 'a.txt', 1 byte: STILL OPEN""");
        store.reset();
    }

    @Test
    void readmeFailure(CapturingResourceStore store) {
        store.writeString("out.txt", "1>a\n2>b\n");

        assertThatThrownBy(() -> assertThat(store).file("out.txt").hasContent("1>a\n2>c\n"))
                .hasMessage("""
                Expected file 'out.txt' to have the given content.
                The first difference is in line 2, column 3 (- expected, + actual):
                    1>a\\n
                  - 2>c\\n
                  + 2>b\\n""");
    }
}
