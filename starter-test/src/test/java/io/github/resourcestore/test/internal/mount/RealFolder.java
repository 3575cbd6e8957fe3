package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.util.FileSystemUtils;

/** A real folder with a file in it, at a place that an annotation can name. Each test must leave it as it was. */
final class RealFolder implements BeforeEachCallback, AfterEachCallback {

    static final String NAME = "target/real-folder";
    static final Path PATH = Path.of(NAME).toAbsolutePath();

    @Override
    public void beforeEach(ExtensionContext context) throws IOException {
        FileSystemUtils.deleteRecursively(PATH);
        Files.writeString(Files.createDirectories(PATH).resolve("real.txt"), "real");
    }

    @Override
    public void afterEach(ExtensionContext context) {
        assertThat(PATH.toFile().list()).containsExactly("real.txt");
        assertThat(PATH.resolve("real.txt")).hasContent("real");
    }

    static void empty() {
        for (File entry : Objects.requireNonNull(PATH.toFile().listFiles())) {
            FileSystemUtils.deleteRecursively(entry);
        }
    }

    static Path write(String name, String text) {
        try {
            return Files.writeString(PATH.resolve(name), text);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    static List<String> names() {
        return Stream.of(Objects.requireNonNull(PATH.toFile().list())).sorted().toList();
    }
}
