package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockStatic;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import io.github.resourcestore.test.CapturingResourceStore;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.mockito.MockedStatic;

/** What a child JVM does with a mount: the folder, then steps in the order in which their agents are to be installed. */
final class MountWorker {

    private MountWorker() {}

    public static void main(String[] args) throws Exception {
        Path folder = Path.of(args[0]);
        for (String step : List.of(args).subList(1, args.length)) {
            CapturingResourceStore store = CapturingResourceStore.inMemory();
            store.given("in.txt", "mounted");
            switch (step) {
                case "plain" ->
                    store.sweepFaults(
                            () -> store.readString("in.txt"),
                            outcome -> assertThat(store).file("in.txt"));
                case "mocks" -> assertThat(useMocks(folder)).isFalse();
                case "mount" -> {
                    store.mount(folder);
                    useFiles(folder);
                    assertThat(store)
                            .hasOnlyFiles("out/b.txt")
                            .file("out/b.txt")
                            .hasContent("mounted");
                }
                case "both" -> {
                    store.mount(folder);
                    assertThat(useMocks(folder)).isTrue();
                }
                default -> throw new IllegalArgumentException(step);
            }
            store.reset();
        }
        System.out.println("done");
    }

    private static void useFiles(Path folder) throws IOException {
        Path copy = Files.copy(
                folder.resolve("in.txt"),
                Files.createDirectories(folder.resolve("out")).resolve("a.txt"));
        try (InputStream in = new FileInputStream(copy.toFile().getCanonicalFile());
                OutputStream out = new FileOutputStream(folder + "/out/b.txt");
                Stream<Path> tree = Files.walk(folder.toRealPath())) {
            in.transferTo(out);
            assertThat(tree).hasSize(5);
        }
        folder.resolve("real.txt").toFile().deleteOnExit();
        assertThat(copy.toFile().delete()).isTrue();
        Files.delete(folder.resolve("in.txt"));
    }

    /** Returns whether the file that only a mount has was found. */
    @SuppressWarnings("DirectInvocationOnMock")
    private static boolean useMocks(Path folder) throws IOException {
        File mock = mock(File.class);
        when(mock.length()).thenReturn(7L);
        assertThat(mock.length()).isEqualTo(7);

        File spy = spy(new File(folder + "/in.txt"));
        boolean found = spy.exists();
        verify(spy).exists();
        when(spy.isHidden()).thenReturn(true);
        assertThat(spy.isHidden()).isTrue();

        try (MockedStatic<Files> files = mockStatic(Files.class)) {
            files.when(() -> Files.readString(folder)).thenReturn("stubbed");
            assertThat(Files.readString(folder)).isEqualTo("stubbed");
            if (found) {
                new FileOutputStream(folder + "/new.txt").close();
            }
        }
        try (MockedStatic<File> files = mockStatic(File.class)) {
            files.when(File::listRoots).thenReturn(new File[0]);
            assertThat(File.listRoots()).isEmpty();
            assertThat(new File(folder + "/new.txt").exists()).isEqualTo(found);
        }
        return found;
    }
}
