package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.test.CapturingResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** What a child JVM checks on a host that is laid out like another system or tool. The first argument names the check. */
final class HostWorker {
    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    private HostWorker() {}

    public static void main(String[] args) throws IOException {
        HostWorker worker = new HostWorker();
        switch (args[0]) {
            case "links" -> worker.behindLinks(Path.of(args[1]), Path.of(args[2]));
            case "case" -> worker.ignoringCase(Path.of(args[1]).toAbsolutePath());
            default -> worker.classPath(Path.of(args[1]));
        }
        worker.store.verifyClean();
        worker.store.reset();
        System.out.println("done");
    }

    /** As {@code /var} and {@code /private/var} on macOS. */
    private void behindLinks(Path link, Path real) throws IOException {
        store.mount(link.resolve("one"), "one");
        store.mount(real.resolve("two"), "two");
        store.forbidRealWrites(link.resolve("new/three"), real.resolve("new/four"));

        for (Path top : List.of(link, real)) {
            for (String folder : List.of("one", "two", "new/three", "new/four")) {
                Files.writeString(
                        Files.createDirectories(top.resolve(folder)).resolve("a"),
                        "+",
                        StandardOpenOption.CREATE,
                        StandardOpenOption.APPEND);
            }
        }
        Files.delete(Files.createTempFile("a", "").toRealPath());

        assertThat(store).hasOnlyFiles("one/a", "two/a").file("one/a").hasContent("++");
        assertThat(store).file("two/a").hasContent("++");
    }

    /** Both the mount point and the temporary folder are on that volume. */
    private void ignoringCase(Path volume) throws IOException {
        Path real =
                Files.writeString(Files.createDirectory(volume.resolve("Data")).resolve("keep.txt"), "real");
        store.mount(volume.resolve("Data"));

        Files.writeString(volume.resolve("data/keep.txt"), "mounted");

        assertThat(store).hasOnlyFiles("keep.txt").doesNotHaveFile("KEEP.txt");
        assertThat(Files.exists(volume.resolve("Data/KEEP.txt"))).isFalse();
        assertThatThrownBy(() -> store.given("KEEP.txt", ""))
                .hasMessageContaining("'KEEP.txt' and 'keep.txt' cannot both exist");
        store.emulateWindows();
        assertThat(volume.resolve("Data/KEEP.txt")).hasContent("mounted");
        store.reset();
        assertThat(real).hasContent("real");
    }

    private void classPath(Path output) throws IOException {
        store.mount(Path.of("."));
        store.forbidRealWrites();

        Files.writeString(Path.of("out.txt"), "mounted");
        Files.writeString(output.resolve("report.xml"), "real");

        assertThat(store).hasOnlyFiles("out.txt");
        assertThat(ClassLoader.getSystemResourceAsStream("fixture.txt")).hasContent("fixture");
    }
}
