package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreExtension;
import io.github.resourcestore.test.internal.mount.scratch.DirectFiles;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Each way from a real path to a file under a mount point leads to the store. */
@ExtendWith({RealFolder.class, ResourceStoreExtension.class})
class DetourTest {

    private static final Path DATA = RealFolder.PATH;

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();

    @TempDir
    Path temp;

    private static SecureDirectoryStream<Path> open(Path folder) throws IOException {
        return (SecureDirectoryStream<Path>) DirectFiles.PROVIDER.newDirectoryStream(folder, entry -> true);
    }

    @Test
    void guavaDeletesTheStoresFiles() throws IOException {
        store.mount(DATA);
        store.given("d/a", "");

        MoreFiles.deleteRecursively(DATA, RecursiveDeleteOption.ALLOW_INSECURE);

        assertThat(store).hasOnlyFiles();
        assertThat(DATA).doesNotExist();
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "Only there does each JDK have secure directory streams")
    void aSecureStreamOfARealFolderIsRoutedAndStillWorksOnRealFiles() throws IOException {
        store.mount(DATA);
        store.given("real.txt", "mounted");
        Path name = DATA.getFileName();
        Files.writeString(temp.resolve("outside"), "outside");

        try (SecureDirectoryStream<Path> parent = open(DATA.getParent());
                SecureDirectoryStream<Path> elsewhere = open(temp)) {
            assertThat(parent.getFileAttributeView(name.resolve("real.txt"), BasicFileAttributeView.class)
                            .readAttributes()
                            .size())
                    .isEqualTo(7);
            elsewhere
                    .newByteChannel(DATA.resolve("new"), Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE))
                    .close();
            elsewhere.deleteFile(temp.relativize(DATA).resolve("real.txt"));
            elsewhere.move(Path.of("outside"), elsewhere, Path.of("renamed"));
            elsewhere.move(Path.of("renamed"), elsewhere, DATA.resolve("moved"));
        }

        assertThat(store).hasOnlyFiles("new", "moved").file("moved").hasContent("outside");
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "Only there does each JDK have secure directory streams")
    void theGuardSeesASecureStreamToo() throws IOException {
        store.forbidRealWrites();

        try (SecureDirectoryStream<Path> sources = open(Path.of("src/test"))) {
            assertThatThrownBy(() -> sources.deleteFile(Path.of("none"))).hasMessageContaining("forbidRealWrites");
        }

        assertThatThrownBy(store::verifyClean)
                .hasMessageContaining("src/test/none', at " + getClass().getName());
        store.reset();
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aPathThatLeavesTheMountAndComesBackByALinkLeadsToTheStore() throws IOException {
        Path folder = Files.createDirectory(temp.resolve("data"));
        Files.createSymbolicLink(temp.resolve("current"), folder);
        store.mount(folder);

        Files.writeString(temp.resolve("data/../current/a"), "a");

        assertThat(store).hasOnlyFiles("a");
        store.reset();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aLinkThatWasThereBeforeLeadsToTheStore() throws IOException {
        Path toFolder = Files.createSymbolicLink(temp.resolve("folder"), DATA);
        Path toFile = Files.createSymbolicLink(temp.resolve("file"), Path.of("folder/real.txt"));
        Path dangling = Files.createSymbolicLink(temp.resolve("dangling"), DATA.resolve("new"));
        Path toParent = Files.createSymbolicLink(temp.resolve("parent"), DATA.getParent());
        store.mount(DATA);

        assertThat(Files.exists(toFile)).isFalse();
        Files.writeString(toFile, "through two links");
        new FileOutputStream(dangling.toFile()).close();
        Files.writeString(toParent.resolve(DATA.getFileName()).resolve("a"), "");
        Files.delete(toFolder.resolve("a"));

        assertThat(toFile).hasContent("through two links").isSymbolicLink();
        assertThat(toFile.toRealPath()).isEqualTo(DATA.resolve("real.txt"));
        Files.delete(toFile);
        assertThat(store).hasOnlyFiles("real.txt", "new");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void soDoesALinkThatIsMadeLaterOrLeavesTheMountAndComesBack() throws IOException {
        store.mount(DATA);
        store.given("real.txt", "mounted");
        Path around = temp.resolve("up").resolve(DATA.getFileName()).resolve("real.txt");
        assertThat(around).doesNotExist();

        Files.createSymbolicLink(temp.resolve("up"), DATA.getParent());
        assertThat(around).hasContent("mounted");

        Files.createSymbolicLink(DATA.resolve("up"), DATA.getParent());
        Files.delete(DATA.resolve("up").resolve(DATA.getFileName()).resolve("real.txt"));
        assertThat(store).doesNotHaveFile("real.txt");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aMountPointBehindALinkIsServedUnderItsCanonicalNameToo() throws IOException {
        store.mount(
                Files.createSymbolicLink(temp.resolve("var"), DATA.getParent()).resolve(DATA.getFileName()));

        RealFolder.write("real.txt", "mounted");

        assertThat(store).file("real.txt").hasContent("mounted");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aLoopOfLinksFailsAsItDoesWithoutAMount() throws IOException {
        Path loop = Files.createSymbolicLink(temp.resolve("loop"), Path.of("loop"));
        store.mount(DATA);

        assertThatIOException().isThrownBy(() -> Files.writeString(loop, "")).withMessageContaining("Too many levels");
    }

    @Test
    void aSocketIsBoundInTheStoresFolder() throws IOException {
        store.mount(DATA);
        UnixDomainSocketAddress address = UnixDomainSocketAddress.of(DATA.resolve("socket"));

        try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            server.bind(address);
            try (SocketChannel client = SocketChannel.open(address)) {
                assertThat(client.isConnected()).isTrue();
            }
        }

        assertThat(RealFolder.names()).containsExactly("socket");
    }

    @Test
    void aFolderCannotBeRenamedIntoThePlaceOfTheMountsParent() throws IOException {
        Path parent = Files.createDirectory(temp.resolve("parent"));
        Path other = Files.createDirectories(temp.resolve("other/data")).getParent();
        store.mount(parent.resolve("data"));

        assertThat(other.toFile().renameTo(parent.toFile())).isFalse();
        assertThatIOException().isThrownBy(() -> Files.move(other, parent, StandardCopyOption.REPLACE_EXISTING));
    }

    @Test
    void besideAMountWhoseParentIsMissingThingsAreReal() throws IOException {
        store.mount(temp.resolve("a/b/c/data"));

        Files.writeString(temp.resolve("a/file"), "real");
        assertThat(temp.resolve("a/b/old/x").toFile().mkdirs()).isTrue();
        Files.createDirectories(temp.resolve("a/b/c/sibling/x"));

        assertThat(store).hasOnlyFiles();
        store.reset();
        assertThat(temp.resolve("a/file")).hasContent("real");
        assertThat(temp.resolve("a/b/old/x")).isDirectory();
        assertThat(temp.resolve("a/b/c").toFile().list()).containsExactly("sibling");
    }
}
