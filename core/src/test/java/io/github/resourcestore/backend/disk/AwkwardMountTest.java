package io.github.resourcestore.backend.disk;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Mounts that refuse calls, and other programs that act at the worst moment, in a form that needs only a JDK. */
class AwkwardMountTest {

    @AutoClose
    private AlteredFileSystem mount;

    private Path real;
    private ResourceStore store;

    private void mount(Configuration system) throws IOException {
        FileSystem files = Jimfs.newFileSystem(system);
        real = Files.createDirectory(files.getPath("store").toAbsolutePath());
        mount = new AlteredFileSystem(files);
        store = new DefaultResourceStore(new DiskBackend(mount.wrap(real)));
    }

    private void mountUnix() throws IOException {
        mount(Configuration.unix().toBuilder()
                .setAttributeViews("basic", "unix")
                .build());
    }

    private void refuse(String calls, String reason) {
        mount.before = (call, file) -> {
            if (call.matches(calls)) {
                throw new FileSystemException(file.toString(), null, reason);
            }
        };
    }

    /** Lets another program put a file under a name just before the first such call on it. */
    private void dropBefore(String expected, String name) {
        mount.before = (call, file) -> {
            if (call.equals(expected) && file.endsWith(name)) {
                mount.before = (later, other) -> {};
                Files.move(
                        Files.writeString(real.resolve("next"), "theirs"), file, StandardCopyOption.REPLACE_EXISTING);
            }
        };
    }

    private List<String> files() {
        return store.find("**")
                .map(file -> file.path() + "=" + store.readString(file.path()))
                .toList();
    }

    @Test
    void refusedOptionalCallsFailNoWriteButAConditionThatNeedsThem() throws IOException {
        mountUnix();
        refuse("setTimes|setPermissions|setAttribute|link", "Operation not permitted");

        store.writeString("d/a", "1", CREATE_NEW);
        store.writeString("d/a", "2");
        store.writeString("d/a", "3", APPEND);
        store.copy("d/a", "b");
        store.move("d/a", "c", CREATE_NEW);
        WriteOption current =
                WriteOption.ifVersion(store.stat("c").orElseThrow().version());

        assertThat(List.<Runnable>of(
                        () -> store.writeString("c", "4", current),
                        () -> store.writeString("c", "4", current, APPEND),
                        () -> store.copy("b", "c", current),
                        () -> store.move("b", "c", current)))
                .allSatisfy(change -> assertThatThrownBy(change::run)
                        .isExactlyInstanceOf(ResourceStoreException.class)
                        .hasMessageContaining("ifVersion cannot be kept here"));
        assertThat(files()).containsExactly("b=23", "c=23");
        assertThat(real.resolve("d")).doesNotExist();
    }

    @Test
    void aFileThatIsDroppedJustBeforeACreationIsKept() throws IOException {
        mountUnix();
        store.writeString("source", "ours");

        dropBefore("link", "a");
        assertThatExceptionOfType(ResourceConflictException.class)
                .isThrownBy(() -> store.writeString("a", "ours", CREATE_NEW));
        dropBefore("link", "b");
        assertThatExceptionOfType(ResourceConflictException.class)
                .isThrownBy(() -> store.move("source", "b", CREATE_NEW));
        dropBefore("link", "c");
        store.writeString("c", "+ours", APPEND);

        assertThat(files()).containsExactly("a=theirs", "b=theirs", "c=theirs+ours", "source=ours");
    }

    @Test
    void aFileThatIsDroppedJustBeforeAMoveRemovesItsSourceIsKept() throws IOException {
        mountUnix();
        store.writeString("in", "ours");
        store.writeString("all", "+");

        dropBefore("rename", "in");
        store.move("in", "all", APPEND);

        assertThat(files()).containsExactly("all=+ours", "in=theirs");
    }

    @Test
    void aSourceThatGrowsDuringAMoveIsKept() throws IOException {
        mountUnix();
        store.writeString("in", "1");
        store.writeString("all", "0");
        mount.before = (call, file) -> {
            if (call.equals("rename") && file.endsWith("in")) {
                Files.writeString(file, "2", StandardOpenOption.APPEND);
            }
        };

        assertThatThrownBy(() -> store.move("in", "all", APPEND))
                .hasMessageEndingWith("the source kept: another program wrote to the source during the move");
        assertThat(files()).containsExactly("all=01", "in=12");
    }

    @Test
    void aMoveThatCannotRemoveItsSourceLeavesNoTarget() throws IOException {
        mountUnix();
        store.writeString("a", "a");
        mount.before = (call, file) -> {
            if (call.equals("rename") && file.endsWith("a")) {
                throw new FileSystemException("a", null, "Device or resource busy");
            }
        };

        assertThatThrownBy(() -> store.move("a", "b", CREATE_NEW))
                .hasMessageContaining("Mount the folder that holds it");
        assertThat(files()).containsExactly("a=a");
    }

    @Test
    void onWindowsDeduplicatedAndCloudEntriesAreFilesAndFolders() throws IOException {
        mount(Configuration.windows());
        store.writeString("cloud/a", "a");
        mount.attributes = (file, plain) -> file.toString().contains("cloud") ? asReparsePoint(plain) : plain;
        mount.before = (call, file) -> assertThat(call + " " + file.getFileName())
                .as("opening the reparse point itself reads a stub")
                .isNotEqualTo("openItself a");

        store.writeString("cloud/a", "b", APPEND);

        assertThat(files()).containsExactly("cloud/a=ab");
        store.deleteAll("cloud");
        assertThat(real.resolve("cloud")).doesNotExist();
    }

    private static BasicFileAttributes asReparsePoint(BasicFileAttributes plain) {
        return (BasicFileAttributes) Proxy.newProxyInstance(
                AwkwardMountTest.class.getClassLoader(),
                new Class<?>[] {BasicFileAttributes.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "isOther" -> true;
                    case "isRegularFile" -> false;
                    default -> method.invoke(plain, arguments);
                });
    }

    @Test
    void onWindowsAReplacementAndACopyKeepTheAcl() throws IOException {
        mount(Configuration.windows().toBuilder()
                .setAttributeViews("basic", "acl")
                .build());
        store.writeString("a", "");
        List<AclEntry> acl = List.of(AclEntry.newBuilder()
                .setType(AclEntryType.DENY)
                .setPrincipal(mount.getUserPrincipalLookupService().lookupPrincipalByName("guest"))
                .setPermissions(AclEntryPermission.READ_DATA)
                .build());
        Files.setAttribute(real.resolve("a"), "acl:acl", acl);

        store.writeString("a", "new");
        store.copy("a", "b");

        assertThat(Files.getAttribute(real.resolve("b"), "acl:acl")).isEqualTo(acl);
    }
}
