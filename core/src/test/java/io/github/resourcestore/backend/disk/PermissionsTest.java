package io.github.resourcestore.backend.disk;

import static io.github.resourcestore.WriteOption.APPEND;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.internal.permission.PosixPermissions;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Content never becomes readable by more people, and a folder that someone set up stays as it is. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "It is about POSIX modes and ACLs")
class PermissionsTest {

    @TempDir
    Path root;

    private ResourceStore store;

    @BeforeEach
    void createStore() {
        store = new DefaultResourceStore(new DiskBackend(root, false));
    }

    private void chmod(String path, String mode) throws IOException {
        Files.setAttribute(root.resolve(path), "unix:mode", Integer.parseInt(mode, 8));
    }

    private void file(String path, String mode) throws IOException {
        store.writeString(path, path);
        chmod(path, mode);
    }

    private String mode(String path) throws IOException {
        return Integer.toOctalString(PosixPermissions.of(root.resolve(path)).mode());
    }

    private String run(String... command) throws InterruptedException, IOException {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/setfacl")), "setfacl is not installed");
        Process process = new ProcessBuilder(command)
                .directory(root.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assumeFalse(output.contains("not supported"), "The temporary folder has no ACLs");
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private String acl(String path) throws InterruptedException, IOException {
        return run("getfacl", "-cn", path);
    }

    @ParameterizedTest
    @CsvSource({
        "copy,600,,600", "copy,400,,600", "copy,600,644,600", "copy,644,600,600", "copy,640,644,640",
        "copy,644,640,640", "copy,644,755,755", "move,600,644,600", "move,644,600,600", "move,664,644,664",
        "append,600,,600", "append,600,644,600", "append,640,644,600", "append,640,640,640", "append,644,640,640",
        "rotate,600,644,600", "rotate,644,644,644"
    })
    void contentThatIsCopiedOrMovedGainsNoReader(String operation, String source, String target, String expected)
            throws IOException {
        file("a", source);
        if (target != null) {
            file("b", target);
        }

        switch (operation) {
            case "copy" -> store.copy("a", "b");
            case "move" -> store.move("a", "b");
            case "append" -> store.copy("a", "b", APPEND);
            default -> store.move("a", "b", APPEND);
        }

        assertThat(mode("b")).isEqualTo(expected);
        assertThat(store.readString("b")).isEqualTo(target != null && operation.matches("append|rotate") ? "ba" : "a");
    }

    @Test
    void aCopyIsNoMoreOpenThanANewFile() throws IOException {
        file("a", "4777");
        store.writeString("new", "");

        store.copy("a", "b");

        assertThat(mode("b")).isEqualTo(mode("new"));
    }

    @Test
    void movingALinkKeepsTheModeOfItsFile() throws IOException {
        file("a", "600");
        Files.createSymbolicLink(root.resolve("link"), Path.of("a"));

        store.move("link", "b");

        assertThat(mode("b")).isEqualTo("600");
        assertThat(store.find("*")).extracting(ResourceInfo::path).containsExactly("a", "b");
    }

    @Test
    void aModeThatIsSetDuringAWriteCounts() throws IOException {
        file("old", "644");

        store.write("old", out -> chmod("old", "600"));
        store.write("new", out -> {
            out.write('x');
            file("new", "600");
        });

        assertThat(List.of(mode("old"), mode("new"))).containsOnly("600");
        assertThat(store.readString("new")).isEqualTo("x");
    }

    @Test
    void anAppendWhoseFileWentAwayMakesAnOrdinaryOne() throws IOException {
        store.writeString("new", "");
        store.writeString("log", "old");

        store.write("log", out -> store.delete("log"), APPEND);

        assertThat(mode("log")).isEqualTo(mode("new"));
    }

    @ParameterizedTest
    @CsvSource({"600,u:4242:r", "644,u:4242:-", "640,g:4242:r"})
    void anAclIsKeptByAReplacementAndCarriedByACopy(String mode, String entry) throws Exception {
        file("a", mode);
        run("setfacl", "-m", entry, "a");
        String before = acl("a");

        store.writeString("a", "new");
        store.copy("a", "b");

        assertThat(acl("a")).contains("4242").isEqualTo(before);
        assertThat(acl("b")).isEqualTo(before);
        assertThat(store.readString("b")).isEqualTo("new");
        assertThat(root.toFile().list()).containsExactlyInAnyOrder(".resource-store-lock", "a", "b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"delete", "move", "deleteAll", "deleteEverything"})
    void aFolderThatSomeoneSetUpOutlivesItsLastFile(String operation) throws IOException {
        store.writeString("altered/deep/a", "");
        chmod("altered", "700");
        Files.writeString(Files.createDirectories(root.resolve("drop")).resolve("a"), "");
        store.writeString("own/deep/a", "");

        for (String path : List.of("altered/deep/a", "drop/a", "own/deep/a")) {
            switch (operation) {
                case "delete" -> store.delete(path);
                case "move" -> store.move(path, "moved");
                case "deleteAll" -> store.deleteAll(path.substring(0, path.indexOf('/')));
                default -> store.deleteAll("");
            }
        }

        assertThat(mode("altered")).isEqualTo("700");
        assertThat(root.resolve("altered")).isEmptyDirectory();
        assertThat(root.resolve("drop")).isEmptyDirectory();
        assertThat(root.resolve("own")).doesNotExist();
    }

    @Test
    void anAclThatLeavesAFoldersModeAloneKeepsItToo() throws Exception {
        store.writeString("d/a", "");
        // On older kernels, the time of a change moves on only every few milliseconds.
        do {
            run("setfacl", "-m", "d:u:4242:r", "d");
        } while (Files.getAttribute(root.resolve("d"), "unix:ctime")
                .equals(Files.getLastModifiedTime(root.resolve("d"))));
        String before = acl("d");

        store.writeString("d/b", "");
        new DefaultResourceStore(new DiskBackend(root)).deleteAll("d");

        assertThat(acl("d")).isEqualTo(before);
    }

    @Test
    void aFolderThatSomeoneSetUpDoesNotGiveWayToAFile() throws IOException {
        Files.createDirectories(root.resolve("a/private"));
        chmod("a/private", "1700");

        assertThatThrownBy(() -> store.writeString("a", ""))
                .isInstanceOf(ResourceConflictException.class)
                .hasMessageContaining("someone has set up");
        assertThat(mode("a/private")).isEqualTo("1700");
    }

    @ParameterizedTest
    @CsvSource({
        "755,777,777",
        "755,775,775",
        "755,755,755",
        "755,1777,755",
        "700,777,700",
        "750,770,770",
        "2755,2775,2775"
    })
    void aNewFolderIsSharedWithThoseWhoShareItsParent(String byUmask, String parent, String expected) {
        PosixPermissions made = new PosixPermissions(Integer.parseInt(byUmask, 8), 1, 1);

        assertThat(made.sharedLike(new PosixPermissions(Integer.parseInt(parent, 8), 2, 1)))
                .isEqualTo(made.withMode(Integer.parseInt(expected, 8)));
    }

    @Test
    void aFolderThatIsSharedByAnAclDoesNotPassOnWriteAccessToItsGroup() throws Exception {
        chmod("", "755");
        run("setfacl", "-m", "u:4242:rwx", ".");

        store.writeString("d/a", "");

        assertThat(acl("d")).contains("user:4242:rwx", "group::r-x");
    }
}
