package io.github.resourcestore.test.cookbook;

import static io.github.resourcestore.test.OperationType.WRITE;
import static io.github.resourcestore.test.Operations.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.SweepCheck;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.FileWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The manual's examples of mounts. */
@ExtendWith(ResourceStoreExtension.class)
class MountCookbookTest {

    static class Shouter {
        void run() throws IOException {
            String text = Files.readString(Path.of("/etc/app/in.txt"));
            try (Writer out = new FileWriter("/etc/app/out.txt", UTF_8)) {
                out.write(text.toUpperCase(Locale.ROOT));
            }
        }
    }

    @Nested
    @ExtendWith(ResourceStoreExtension.class)
    class ShouterTest {
        @Test
        void shouts(CapturingResourceStore store) throws IOException {
            store.mount(Path.of("/etc/app"));
            store.given("in.txt", "hello");
            new Shouter().run();
            assertThat(store).file("out.txt").hasContent("HELLO");
        }
    }

    record StoreShouter(ResourceStore store) {
        void run() {
            store.writeString("out.txt", store.readString("in.txt").toUpperCase(Locale.ROOT));
        }
    }

    @Test
    void stillShoutsAfterTheMove(CapturingResourceStore store) {
        store.mount(Path.of("/etc/app"));
        store.given("in.txt", "hello");
        new StoreShouter(store).run();
        assertThat(store).file("out.txt").hasContent("HELLO");
    }

    static void merge(String target, String... sources) throws IOException {
        try (OutputStream out = new FileOutputStream(target)) {
            for (String source : sources) {
                Files.copy(Path.of(source), out);
            }
        }
    }

    @Test
    void severalFilesByName(CapturingResourceStore store) throws IOException {
        store.mount(Path.of("."));
        store.given("a.txt", "A");
        store.given("b.txt", "B");
        merge("all.txt", "b.txt", "a.txt");
        assertThat(store)
                .hasOperationsInOrder(read("b.txt"), read("a.txt"))
                .file("all.txt")
                .hasContent("BA");
    }

    @Test
    void aFailingOpen(CapturingResourceStore store) {
        store.mount(Path.of("/etc/app"));
        store.given("in.txt", "hello");
        store.on(WRITE, "out.txt").fail(new IOException("Permission denied"));
        assertThatThrownBy(new Shouter()::run)
                .isInstanceOf(FileNotFoundException.class)
                .hasMessage(Path.of("/etc/app/out.txt") + " (Permission denied)");
    }

    static void saveInPlace(File config, String text) throws IOException {
        try (Writer out = new FileWriter(config, UTF_8)) {
            out.write(text);
        }
    }

    static void saveByRename(File config, String text) throws IOException {
        File draft = new File(config + ".new");
        saveInPlace(draft, text);
        Files.move(draft.toPath(), config.toPath(), StandardCopyOption.ATOMIC_MOVE);
    }

    @Test
    void aSweepTellsThemApart(CapturingResourceStore store) {
        store.mount(Path.of("/etc/app"));
        store.given("app.conf", "old");
        File config = new File("/etc/app/app.conf");
        SweepCheck oldOrNew =
                outcome -> assertThat(store).file("app.conf").content().isIn("old", "new");

        store.sweepFaults(() -> saveByRename(config, "new"), oldOrNew);
        assertThatThrownBy(() -> store.sweepFaults(() -> saveInPlace(config, "new"), oldOrNew))
                .hasMessageContaining("write 'app.conf', failed in mid-stream");
    }
}
