package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Native;
import io.github.resourcestore.ResourceStore;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.Resource;
import org.springframework.util.FileSystemUtils;

/** The disk back end under real users and on real mounts. Each mount is private to a child process, and ends with it. */
@EnabledOnOs(OS.LINUX)
class RealVolumesIT {

    private static final int TEAM = 42_000;
    private static final int ANN = 42_001;
    private static final int BEN = 42_002;
    private static final List<String> OWN_MOUNTS =
            List.of("unshare", "--mount", "--pid", "--fork", "--mount-proc", "--kill-child");

    /** A copy of the classes that any user can read. */
    @TempDir
    static Path classes;

    @TempDir
    Path temp;

    private Path root;
    private boolean withJna = true;
    private boolean withNativeAccess = true;

    @BeforeAll
    static void copyClasses() throws Exception {
        assumeTrue(works(OWN_MOUNTS, "setpriv", "--reuid", "" + ANN, "true"), "Needs root, unshare and setpriv");
        for (Class<?> type :
                List.of(Script.class, ResourceStore.class, Resource.class, LogFactory.class, Native.class)) {
            Path source = Path.of(
                    type.getProtectionDomain().getCodeSource().getLocation().toURI());
            FileSystemUtils.copyRecursively(source, classes.resolve(type.getSimpleName()));
        }
        ChildJvm.run(new ProcessBuilder("chmod", "-R", "a+rX", classes.toString()));
    }

    @BeforeEach
    void createRoot() throws Exception {
        root = Files.createDirectory(temp.resolve("store"));
        shell("chmod 755 .. .");
    }

    private static boolean works(List<String> prefix, String... command) {
        return catchThrowable(() -> ChildJvm.run(new ProcessBuilder(
                        Stream.concat(prefix.stream(), Stream.of(command)).toList())))
                == null;
    }

    private String shell(String script) throws Exception {
        return ChildJvm.run(new ProcessBuilder("sh", "-ec", script).directory(root.toFile()));
    }

    private List<String> run(List<String> prefix, String... steps) throws Exception {
        String classPath = Stream.of(classes.toFile().listFiles())
                .filter(entry -> withJna || !entry.getName().equals("Native"))
                .map(File::toString)
                .collect(Collectors.joining(":"));
        ProcessBuilder command = ChildJvm.java(
                "-XX:-UsePerfData",
                "-Duser.home=" + temp,
                "-XX:TieredStopAtLevel=1",
                "-Dorg.apache.commons.logging.Log=org.apache.commons.logging.impl.NoOpLog",
                "-cp",
                classPath,
                Script.class.getName(),
                root.toString());
        if (withNativeAccess) {
            command.command().add(1, "--enable-native-access=ALL-UNNAMED");
        }
        command.command().addAll(0, prefix);
        command.command().addAll(List.of(steps));
        command.environment().put("LC_ALL", "C.UTF-8");
        return ChildJvm.run(command.directory(temp.toFile())).lines().toList();
    }

    /** Each has a group of their own too. */
    private static List<String> as(int user) {
        return List.of(
                "setpriv",
                "--reuid",
                "" + user,
                "--regid",
                "" + user,
                "--groups",
                "" + TEAM,
                "sh",
                "-c",
                "umask 022; exec \"$@\"",
                "-");
    }

    private static List<String> after(String mounting) {
        return Stream.concat(
                        OWN_MOUNTS.stream(),
                        Stream.of("sh", "-ec", "{ " + mounting + "; } > mount.log 2>&1; \"$@\"", "-"))
                .toList();
    }

    private List<String> refusing(String calls, String error, String... only) {
        List<String> strace =
                List.of("strace", "-f", "-qq", "-o", temp.resolve("trace").toString());
        assumeTrue(works(strace, "true"), "Needs strace");
        return Stream.of(
                        strace,
                        List.of("-e", "trace=" + calls, "-e", "inject=" + calls + ":error=" + error),
                        List.of(only))
                .flatMap(List::stream)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"chmod 777 .", "chgrp 42000 .; chmod 770 .", "chgrp 42000 .; chmod 2775 ."})
    void twoUsersShareARoot(String setUp) throws Exception {
        shell(setUp);

        assertThat(run(as(ANN), "write d/a 1", "write d/log 1", "write gone/x 1"))
                .containsOnly("ok");
        assertThat(run(
                        as(BEN),
                        "health",
                        "write d/a 2 CURRENT",
                        "write d/log 2 APPEND",
                        "write d/e/b 2",
                        "copy d/a c NEW",
                        "move gone/x x NEW",
                        "delete x"))
                .containsOnly("ok");
        assertThat(run(as(ANN), "write d/log 3 APPEND", "deleteAll d/e", "files", "mode d/log"))
                .containsExactly("ok", "ok", "[c=2, d/a=2, d/log=123]", "rw-r--r--");
        assertThat(root.resolve("gone")).doesNotExist();
    }

    @Test
    void aLockFileThatKeepsAUserOutIsReportedUntilItsOwnerSharesIt() throws Exception {
        shell("chmod 777 .; install -m 644 -o " + ANN + " /dev/null .resource-store-lock");

        assertThat(run(as(BEN), "health", "write a 1"))
                .hasSize(2)
                .allSatisfy(error -> assertThat(error).contains("permission denied for the lock file", "chmod"));
        run(as(ANN), "write a 1");
        assertThat(run(as(BEN), "health", "write a 2")).containsExactly("ok", "ok");
    }

    @Test
    void aFileWhoseGroupTheWriterCannotSetIsNarrowed() throws Exception {
        shell("chmod 777 .; echo secret > a; cp a b; cp a c; chown " + ANN + ":4 a b; chown 1:4 c; chmod 640 a b c");

        assertThat(run(as(ANN), "write a new", "copy b copy", "write c new", "mode a", "mode copy", "mode c"))
                .containsExactly("ok", "ok", "ok", "rw-------", "rw-------", "rw-------");
    }

    @Test
    void anotherProgramsFileIsNotRewrittenByAnAppendAndItsDraftOpensNoPrivateFile() throws Exception {
        shell("chmod 777 .; echo 1 > log; cp log draft; chmod 644 log draft; install -m 600 -o " + ANN
                + " log private");

        List<String> results = run(as(ANN), "write log 2 APPEND", "move draft private", "mode private");

        assertThat(results.get(0)).contains("permission denied");
        assertThat(results).endsWith("ok", "rw-------");
    }

    @ParameterizedTest
    @CsvSource({"true,644,rw-r--r--", "true,640,rw-r-----", "false,644,rw-r--r--", "false,640,rw-------"})
    void aFileThatFillsMostOfItsVolumeCanBeReplaced(boolean jna, String mode, String expected) throws Exception {
        withJna = jna;
        for (String size : List.of("40K", "6M")) {
            String mounts = "mount -t tmpfs -o size=" + (size.equals("6M") ? "10M" : "64K")
                    + " tmpfs store; cd store; touch b; head -c " + size + " /dev/zero > a; chmod " + mode
                    + " a; chmod 644 b; cd ..";

            assertThat(run(after(mounts), "write a 1", "mode a", "read a")).endsWith("ok", expected, "1");
            assertThat(run(after(mounts), "write b 2", "copy b a", "mode a", "read a"))
                    .endsWith("ok", "ok", expected, "2");
        }
    }

    /** The JVM has that warning from Java 24 on. */
    @Test
    void aSmallFileCausesNoWarningAboutNativeAccess() throws Exception {
        withNativeAccess = false;
        shell("head -c 1M /dev/zero > a; chmod 640 a");

        assertThat(run(List.of(), "copy a b", "write a 1", "mode a")).containsExactly("ok", "ok", "rw-r-----");
    }

    @Test
    void anAclIsKeptWithoutRoomForACopy() throws Exception {
        assumeTrue(works(List.of(), "setfacl", "--version"), "Needs setfacl");
        String script =
                "mount -t tmpfs -o size=10M tmpfs store; head -c 6M /dev/zero > store/a; chmod 600 store/a; setfacl -m u:"
                        + BEN + ":r store/a; \"$@\"; getfacl -cn store/a";
        List<String> prefix = Stream.concat(OWN_MOUNTS.stream(), Stream.of("sh", "-ec", script, "-"))
                .toList();

        assertThat(run(prefix, "write a 1", "read a"))
                .containsSequence("ok", "1", "user::rw-", "user:" + BEN + ":r--", "group::---");
    }

    /** From Java 24 on, loading JNA would print one. */
    @Test
    void aSmallFileCausesNoWarningFromTheJvm() throws Exception {
        assertThat(run(List.of(), "write a 1", "write a 2", "copy a b")).containsExactly("ok", "ok", "ok");
    }

    @Test
    void aPrivilegedWriterKeepsOwnersAndGivesNobodyASecret() throws Exception {
        shell("echo 1 > theirs; echo 2 > secret; cp theirs log; chown " + ANN + ":" + TEAM
                + " theirs log; chmod 640 theirs; chmod 600 secret");

        assertThat(run(List.of(), "write theirs new")).containsExactly("ok");
        assertThat(shell("stat -c %a:%u:%g theirs")).isEqualTo("640:" + ANN + ":" + TEAM);
        assertThat(run(List.of(), "copy secret theirs", "copy secret log APPEND")
                        .get(1))
                .contains("owner could then read");
        assertThat(shell("stat -c %a:%u theirs; cat log")).isEqualTo("600:0\n1");
    }

    @Test
    void aMountThatRefusesOptionalCallsTakesAllButIfVersion() throws Exception {
        List<String> results = run(
                refusing(
                        "?utimensat,?futimesat,?utimes,?chmod,fchmod,fchmodat,?link,linkat,?symlink,symlinkat,fsetxattr",
                        "EPERM"),
                "write d/a 1 NEW",
                "write d/a 2",
                "write d/a 3 APPEND",
                "copy d/a b",
                "move d/a c NEW",
                "files",
                "write c 4 CURRENT");

        assertThat(results).startsWith("ok", "ok", "ok", "ok", "ok", "[b=23, c=23]");
        assertThat(results.get(6)).contains("ifVersion cannot be kept here");
    }

    @Test
    void aMountThatCannotSyncADirectoryIsWritten() throws Exception {
        assertThat(run(refusing("fsync", "EINVAL", "-P", root.toString()), "write a 1", "files"))
                .containsExactly("ok", "[a=1]");
        assertThat(run(refusing("fsync", "EIO", "-P", root.toString()), "write a 1")
                        .get(0))
                .contains("Input/output error");
        assertThat(run(refusing("fsync", "EINVAL"), "write a 1").get(0))
                .contains("Set the store's sync property to false");
    }

    @Test
    void aMountWithoutLocksTakesWhatNeedsNone() throws Exception {
        Path lock = Files.createFile(root.resolve(".resource-store-lock"));

        List<String> results = run(
                refusing("fcntl", "ENOLCK", "-P", lock.toString()),
                "write a 1",
                "move a b",
                "write b 2 APPEND",
                "files");

        assertThat(results).startsWith("ok", "ok").endsWith("[b=1]");
        assertThat(results.get(2)).contains("[APPEND] needs file locks, which this mount refuses");
    }

    @Test
    void aVolumeBelowAReadOnlyRootGetsTheRemedy() throws Exception {
        String mounts = "mkdir store/data; mount --bind -o ro store store; mount -t tmpfs tmpfs store/data";

        assertThat(run(after(mounts), "write data/a 1", "health"))
                .hasSize(2)
                .allSatisfy(error -> assertThat(error).contains("set the store's location to that volume"));
    }

    @Test
    void aFileThatIsMountedOnItsOwnGetsTheRemedy() throws Exception {
        String mounts = "printf 1 > outside; touch store/a; mount --bind outside store/a";

        List<String> results = run(after(mounts), "write a 2", "delete a", "move a b", "write a 3 APPEND", "files");

        assertThat(results.subList(0, 3))
                .allSatisfy(error -> assertThat(error).contains("Mount the folder that holds it"));
        assertThat(results).endsWith("ok", "[a=13]");
    }

    @Test
    void oneFolderUnderTwoNamesLosesNothing() throws Exception {
        String mounts = "mkdir store/a store/b; mount --bind store/a store/b";

        assertThat(run(after(mounts), "write a/x 1", "move a/x b/x", "move a/x b/x APPEND", "move a/x b/y", "files"))
                .containsExactly("ok", "ok", "ok", "ok", "[a/y=1, b/y=1]");
    }

    @Test
    void aMoveToAnotherMountKeepsTheModeAndAFullDiskIsDown() throws Exception {
        String mounts = "mkdir store/far; mount -t tmpfs tmpfs store/far; printf 1 > store/a; chmod 640 store/a";

        assertThat(run(after(mounts), "move a far/a", "mode far/a", "files"))
                .containsExactly("ok", "rw-r-----", "[far/a=1]");
        assertThat(run(
                        after("mount -t tmpfs -o size=4k tmpfs store; printf 1 > store/a"),
                        "health",
                        "delete a",
                        "health"))
                .endsWith("ok", "ok")
                .first()
                .asString()
                .contains("no space is left");
    }

    @Test
    void aVolumeWithNoInodeLeftForTheLockFileCanStillBeCleared() throws Exception {
        String mounts = "mount -t tmpfs -o nr_inodes=3 tmpfs store; printf 1 > store/a; printf 2 > store/b";

        assertThat(run(after(mounts), "delete a", "files")).containsExactly("ok", "[b=2]");
    }

    private List<String> onImage(String format, String mount) {
        List<String> prefix = after("truncate -s 16M image; " + format + " image; " + mount);
        assumeTrue(
                works(
                        List.of("env", "-C", temp.toString()),
                        Stream.concat(prefix.stream(), Stream.of("true")).toArray(String[]::new)),
                "Cannot mount an image that was made with " + format);
        return prefix;
    }

    private List<String> onExfat(String folder) {
        return onImage(
                "mkfs.exfat",
                "loop=$(losetup -f --show image); mount.exfat-fuse $loop " + folder
                        + " || failed=1; losetup -d $loop; test -z \"$failed\"");
    }

    @Test
    void aTestsMountOnAVolumeThatIgnoresCaseGivesTheSameVerdict() throws Exception {
        Path volume = Files.createDirectory(temp.resolve("volume"));
        ProcessBuilder command =
                ChildJvm.command(HostWorker.class, "256m", "case", volume).directory(temp.toFile());
        command.command().add(1, "-Djava.io.tmpdir=" + volume);
        command.command().addAll(0, onExfat("volume"));

        // A warning follows, since FUSE keeps the name of a deleted file that is open.
        assertThat(ChildJvm.run(command).lines()).contains("done");
    }

    @Test
    void aTwinOnACaseInsensitiveMountIsNeitherReplacedNorDeleted() throws Exception {
        List<String> results = run(
                onExfat("store"),
                "write Dir/Report.TXT kept",
                "read dir/report.txt",
                "files dir",
                "move Dir/Report.TXT Dir/report.txt",
                "move Dir/Report.TXT Dir/report.txt APPEND",
                "write Dir/report.txt x",
                "delete Dir/report.txt",
                "deleteAll DIR",
                "move dir/Report.TXT b",
                "files",
                "move Dir/Report.TXT b NEW",
                "write b 2 CURRENT",
                "move b Dir/report.txt",
                "files");

        assertThat(results)
                .startsWith("ok", "kept", "[]")
                .endsWith("[Dir/Report.TXT=kept]", "ok", "ok", "ok", "[Dir/report.txt=2]");
        assertThat(results.subList(3, 9))
                .allSatisfy(error -> assertThat(error)
                        .startsWith("ResourceConflictException")
                        .contains("cannot tell"));
    }

    @Test
    void aMountThatListsInLowerCaseStillServesItsOwnNames() throws Exception {
        assertThat(run(
                        onImage("mkntfs -qFf", "lowntfs-3g -o ignore_case image store"),
                        "write Dir/Report.TXT 1 NEW",
                        "write Dir/Report.TXT 2",
                        "move Dir/Report.TXT dir/report.txt",
                        "move Dir/Report.TXT dir/report.txt APPEND",
                        "files Dir",
                        "delete Dir/Report.TXT",
                        "files"))
                .containsExactly("ok", "ok", "ok", "ok", "[report.txt=2]", "ok", "[]");
    }

    @Test
    void aPrivateFileIsNotCopiedToAMountThatShowsItToAll() throws Exception {
        shell("mkdir stick; printf 1 > secret; chmod 600 secret; printf 2 > open; chmod 644 open");

        List<String> results =
                run(onExfat("store/stick"), "move secret stick/a", "copy secret stick/a", "move open stick/b", "files");

        assertThat(results.subList(0, 2)).allSatisfy(error -> assertThat(error).contains("readable by more people"));
        assertThat(results).endsWith("ok", "[secret=1, stick/b=2]");
    }
}
