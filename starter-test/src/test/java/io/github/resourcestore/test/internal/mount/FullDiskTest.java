package io.github.resourcestore.test.internal.mount;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.unit.DataSize;

/** The capacity of a mount, for writes that do not simply add to a file's end. */
@ExtendWith(ResourceStoreExtension.class)
class FullDiskTest {
    private static final Path FOLDER = Path.of("full-disk").toAbsolutePath();
    private static final Path FILE = FOLDER.resolve("file");

    @Test
    void anOverwriteNeedsNoRoom(CapturingResourceStore store) throws IOException {
        store.mount(FOLDER);
        store.given("file", "given");
        store.setCapacity(DataSize.ofBytes(1));

        Files.writeString(FILE, "GI", WRITE);

        assertThatIOException()
                .isThrownBy(() -> Files.writeString(FILE, "more", APPEND))
                .withMessage("No space left on device");
        assertThat(FILE).hasContent("GIven");
    }

    @ParameterizedTest
    @CsvSource({"0,1000", "1000,0"})
    void settingTheLengthFirstGainsNoRoom(int before, int length, CapturingResourceStore store) throws IOException {
        store.mount(FOLDER);
        store.given("file", "x".repeat(before));
        store.setCapacity(DataSize.ofBytes(100));

        try (RandomAccessFile file = new RandomAccessFile(FILE.toFile(), "rw")) {
            file.setLength(length);

            assertThatIOException().isThrownBy(() -> file.write(new byte[1000])).withMessage("No space left on device");
        }
    }
}
