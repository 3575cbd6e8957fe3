package io.github.resourcestore.backend.disk;

import static io.github.resourcestore.WriteOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
class SymbolicLinkTest {

    @TempDir
    Path temp;

    private Path root;
    private Path outside;
    private ResourceStore store;

    @BeforeEach
    void createFolders() throws IOException {
        root = temp.resolve("store");
        outside = Files.createDirectory(temp.resolve("store-sibling"));
        Files.writeString(outside.resolve("secret"), "secret");
        store = new DefaultResourceStore(new DiskBackend(root));
        store.writeString("real/a", "inside");
    }

    @AfterEach
    void theOutsideIsUntouched() {
        assertThat(outside.toFile().list()).containsExactly("secret");
        assertThat(outside.resolve("secret")).hasContent("secret");
    }

    private void link(String path, Path target) throws IOException {
        Files.createSymbolicLink(root.resolve(path), target);
    }

    @ParameterizedTest
    @ValueSource(strings = {"file", "dir/secret", "dir/new/deep", "real/up/store-sibling/secret"})
    void noOperationFollowsALinkOutOfTheRoot(String path) throws IOException {
        link("file", outside.resolve("secret"));
        link("dir", outside);
        link("real/up", Path.of("../.."));
        List<Runnable> operations = List.of(
                () -> store.readBytes(path),
                () -> store.exists(path),
                () -> store.writeString(path, "x"),
                () -> store.writeString(path, "x", APPEND),
                () -> store.delete(path),
                () -> store.deleteAll(path),
                () -> store.list(path),
                () -> store.find(path + "/*"),
                () -> store.copy(path, "b"),
                () -> store.move(path, "b"),
                () -> store.move("real/a", path),
                () -> store.scoped(path).writeString("x", ""));

        assertThat(operations)
                .allSatisfy(operation -> assertThatThrownBy(operation::run)
                        .isInstanceOf(InvalidResourcePathException.class)
                        .hasMessageContaining("leads outside"));
        assertThat(store.find("**")).extracting(ResourceInfo::path).containsExactly("real/a");
        store.deleteAll("");
        assertThat(store.list("")).isEmpty();
    }

    @Test
    void aDanglingLinkIsNotWrittenThrough() throws IOException {
        link("dangling", outside.resolve("new"));

        assertThatThrownBy(() -> store.writeString("dangling", "x"))
                .isInstanceOf(ResourceConflictException.class)
                .hasMessageContaining("leads nowhere");
        assertThatThrownBy(() -> store.writeString("dangling/x", "x")).isInstanceOf(ResourceConflictException.class);
        store.delete("dangling");
        store.writeString("dangling", "x");
    }

    @Test
    void aLinkDoesNotLeadOutOfAScope() throws IOException {
        store.writeString("tenant/own", "own");
        link("tenant/other", Path.of("../real"));
        link("tenant/alias", Path.of("own"));
        ResourceStore tenant = store.scoped("tenant");

        assertThatExceptionOfType(InvalidResourcePathException.class).isThrownBy(() -> tenant.readString("other/a"));
        assertThat(tenant.find("**")).extracting(ResourceInfo::path).containsExactly("alias", "own");
        assertThat(store.readString("tenant/other/a")).isEqualTo("inside");
    }

    @Test
    void linksInsideTheRootAreFollowedButDeletedOnTheirOwn() throws IOException {
        link("dir", Path.of("real"));
        link("file", Path.of("real/a"));

        store.writeString("file", "through");
        assertThat(store.readString("dir/a")).isEqualTo("through");
        store.move("real/a", "file");
        store.delete("file");
        store.deleteAll("dir");

        assertThat(store.find("**")).extracting(ResourceInfo::path).containsExactly("real/a");
    }

    @Test
    void loopsEnd() throws IOException {
        store.writeString("other/b", "");
        link("real/self", Path.of("."));
        link("real/over", Path.of("../other"));
        link("other/back", Path.of("../real"));

        assertThat(store.find("**"))
                .extracting(ResourceInfo::path)
                .containsExactly("other/b", "other/back/a", "real/a", "real/over/b");
    }

    @Test
    void theRootItselfMayBeALink() throws IOException {
        link("alias", Path.of("real/a"));
        ResourceStore linked =
                new DefaultResourceStore(new DiskBackend(Files.createSymbolicLink(temp.resolve("current"), root)));

        linked.writeString("alias", "changed");

        assertThat(store.readString("real/a")).isEqualTo("changed");
    }
}
