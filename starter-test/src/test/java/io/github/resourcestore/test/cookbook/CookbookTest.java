package io.github.resourcestore.test.cookbook;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static io.github.resourcestore.test.OperationType.READ;
import static io.github.resourcestore.test.OperationType.WRITE;
import static io.github.resourcestore.test.Operations.delete;
import static io.github.resourcestore.test.Operations.read;
import static io.github.resourcestore.test.Operations.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Properties;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The tests that the manual's cookbook shows. */
@ExtendWith(ResourceStoreExtension.class)
class CookbookTest {

    private final CapturingResourceStore store;
    private final CodeUnderTest service;

    CookbookTest(CapturingResourceStore store) {
        this.store = store;
        this.service = new CodeUnderTest(store);
    }

    @Test
    void readsOneFileOnce() {
        store.given("greeting.txt", "hello\n");

        assertThat(service.greeting()).isEqualTo("hello");
        assertThat(store).hasOperationsExactly(read("greeting.txt"));
    }

    @Test
    void readsSeveralFiles() throws IOException {
        store.given("fixed.txt", "a\nb\n");
        store.givenAnswer("in/*.txt", path -> path.replace('/', '\n').getBytes(UTF_8));
        Iterator<String> versions = List.of("1\n", "1\n2\n3\n").iterator();
        store.givenAnswer("growing.log", path -> versions.next().getBytes(UTF_8));

        assertThat(service.countLines("fixed.txt", "in/x.txt", "growing.log", "growing.log"))
                .isEqualTo(2 + 2 + 1 + 3);
    }

    @Test
    void writesJsonInPieces() throws IOException {
        service.exportJson();

        assertThat(store).file("report.json").hasJsonContent("{\"ok\": true, \"ids\": [1, 2]}");
        assertThat(store.contentOf("report.json")).endsWith("true\n}");
    }

    @Test
    void writesCsvRows() throws IOException {
        service.exportCsv();

        assertThat(store).file("rows.csv").hasContent("id,name\r\n1,tea\r\n");
        assertThat(store).file("rows.csv").chunks().containsExactly("id,name\r\n", "1,tea\r\n");
    }

    @Test
    void hasTwoInputsAndOneOutputOpen() throws IOException {
        store.given("left.txt", "a\n");
        store.given("right.txt", "b\n");

        service.merge();

        assertThat(store).file("merged.txt").hasLines("a+b");
    }

    @Test
    void choosesWhichFileToWrite() {
        service.file(-5);

        assertThat(store).hasOnlyFiles("refunds.txt").file("refunds.txt").hasContent("5\n");
    }

    @Test
    void sometimesWritesAnErrorReport() {
        store.given("good.txt", "1\n");
        store.given("bad.txt", "1\nx\n");

        List.of("good.txt", "bad.txt").forEach(service::validate);

        assertThat(store)
                .doesNotHaveFile("good.txt.errors")
                .file("bad.txt.errors")
                .hasContent("not a number: x");
    }

    @Test
    void failsOnTheSecondWrite() {
        store.on(WRITE, "*.txt").nth(2).fail();

        assertThatThrownBy(service::writeBoth).isInstanceOf(ResourceStoreException.class);
        assertThat(store).hasOnlyFiles("a.txt").file("a.txt").hasContent("A");
    }

    @Test
    void retries() {
        store.given("flaky.txt", "at last");
        store.on(READ, "flaky.txt").times(2).fail();

        assertThat(service.readWithRetries("flaky.txt")).isEqualTo("at last");
    }

    @Test
    void walksAFolder() {
        store.givenAll("classpath:fixtures/orders");

        assertThat(service.outline("")).containsExactly("folder 2026", "file 2026/01.csv", "file README.txt");
    }

    @Test
    void roundTripsProperties() {
        Properties settings = new Properties();
        settings.setProperty("city", "Zürich");

        service.saveSettings(settings);

        assertThat(service.loadSettings()).isEqualTo(settings);
    }

    @Test
    void buildsAndUnpacksAZip() {
        store.given("a.txt", "A");

        service.zip("a.txt", "a.zip");
        service.unzip("a.zip", "out");

        String firstEntry =
                store.read("a.zip", in -> new ZipInputStream(in).getNextEntry().getName());
        assertThat(firstEntry).isEqualTo("a.txt");
        assertThat(store).file("out/a.txt").hasContent("A");
    }

    @Test
    void stagesWorksAndCleansUp() {
        CapturingResourceStore target = CapturingResourceStore.inMemory();

        service.publish(target);

        assertThat(store)
                .hasOperationsInOrder(
                        write("staged.tmp").with(CREATE_NEW),
                        write("final.txt").replacing().in(target),
                        write("audit.log").with(APPEND).in(target),
                        delete("staged.tmp"));
    }

    @Test
    void reusesItsBuffer() {
        service.writeThenReuseBuffer();

        assertThat(store.historyOf("frame.bin")).containsExactly(new byte[] {1, 2}, new byte[] {9, 2});
    }

    @Test
    void writesFromAnotherThread() {
        service.finishInBackground();

        assertThat(store)
                .eventually(Duration.ofSeconds(10), s -> s.file("status.txt").hasContent("done"));
    }

    @Test
    void leaksAStream() throws IOException {
        store.given("a.txt", "A");

        service.firstByteWithoutClosing("a.txt");

        assertThatThrownBy(store::verifyClean).hasMessageContaining("CodeUnderTest.firstByteWithoutClosing(");
        store.reset();
    }

    @Test
    void usesARealFolder(@TempDir Path folder) {
        CapturingResourceStore real = CapturingResourceStore.over(new DiskBackend(folder));

        new CodeUnderTest(real).writeBoth();

        assertThat(folder.resolve("a.txt")).hasContent("A");
        assertThat(real).hasOperationsExactly(write("a.txt"), write("b.txt"));
    }

    @Test
    void needsOnlyAStub() {
        ResourceStore stub = mock(ResourceStore.class);
        when(stub.readString("greeting.txt")).thenReturn("hi");

        assertThat(new CodeUnderTest(stub).greeting()).isEqualTo("hi");
        verify(stub).readString("greeting.txt");
    }
}
