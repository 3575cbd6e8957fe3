package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.FaultStage;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each fault of a sweep on a mount gives the result, and leaves the files, that the JDK does on a full or failing volume. */
@EnabledOnOs(OS.LINUX)
@ExtendWith(ResourceStoreExtension.class)
class RealFaultsIT {
    @TempDir
    Path temp;

    /** The real fault is a volume that is full, or an I/O error from the first of some system calls on a file. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        WRITE       | WRITE  | OPEN         | openat                      | target
        WRITE       | WRITE  | MID_STREAM   | full                        |
        WRITE       | WRITE  | COMMIT       | close                       | target
        WRITE       | WRITE  | AFTER_COMMIT | close                       | target
        STREAM      | WRITE  | OPEN         | openat                      | target
        STREAM      | WRITE  | MID_STREAM   | full                        |
        STREAM      | WRITE  | COMMIT       | close                       | target
        APPEND      | WRITE  | MID_STREAM   | full                        |
        CREATE      | WRITE  | OPEN         | openat                      | new
        COPY        | COPY   | OPEN         | ?unlink,unlinkat            | target
        COPY        | COPY   | MID_STREAM   | full                        |
        COPY_STREAM | DELETE | OPEN         | ?unlink,unlinkat            | target
        COPY_STREAM | WRITE  | OPEN         | openat                      | target
        COPY_STREAM | WRITE  | MID_STREAM   | full                        |
        RENAME      | MOVE   | OPEN         | ?rename,?renameat,renameat2 | source
        RENAME_TO   | MOVE   | OPEN         | ?rename,?renameat,renameat2 | source
        MOVE        | MOVE   | OPEN         | ?unlink,unlinkat            | target
        MOVE_IN     | WRITE  | OPEN         | ?unlink,unlinkat            | target
        MOVE_IN     | WRITE  | MID_STREAM   | full                        |
        DELETE      | DELETE | OPEN         | ?unlink,unlinkat            | target
        FILE_DELETE | DELETE | OPEN         | ?unlink,unlinkat            | target
        READ        | READ   | OPEN         | openat                      | source
        READ        | READ   | MID_STREAM   | read                        | source
        EXISTS      | STAT   | OPEN         | ?access,faccessat           | target
        LIST        | LIST   | OPEN         | openat                      | .
        """)
    void theMountAgreesWithARealVolume(
            FileCall call,
            OperationType type,
            FaultStage stage,
            String fault,
            String file,
            CapturingResourceStore store)
            throws Exception {
        String real = onARealVolume(call, fault, file);
        Path folder = temp.resolve("mounted");
        store.mount(folder);
        store.given("source", FileCall.NEW);
        store.given("target", FileCall.OLD);
        AtomicReference<String> result = new AtomicReference<>();
        List<String> swept = new ArrayList<>();

        store.sweepFaults(() -> result.set(call.run(folder, temp.resolve("outside"))), outcome -> {
            if (!outcome.isPersistent()
                    && outcome.stage().equals(Optional.of(stage))
                    && outcome.faultedOperation().orElseThrow().type() == type) {
                swept.add((outcome.succeeded() ? result.get() : "threw") + FileCall.leftIn(folder));
            }
        });

        assertThat(swept).containsExactly(real);
    }

    private String onARealVolume(FileCall call, String fault, String file) throws Exception {
        Path folder = Files.createDirectory(temp.resolve("real"));
        Files.writeString(temp.resolve("source"), FileCall.NEW);
        Files.writeString(temp.resolve("target"), FileCall.OLD);
        boolean full = fault.equals("full");
        String setUp = (full ? "mount -t tmpfs -o size=64k tmpfs real; " : "") + "cp source target real; exec \"$@\"";
        List<String> prefix = new ArrayList<>(full ? List.of("unshare", "--mount") : List.of());
        prefix.addAll(List.of("sh", "-ec", setUp, "-"));
        if (!full) {
            prefix.addAll(List.of(
                    "strace",
                    "-f",
                    "-qq",
                    "-o",
                    "trace",
                    "-e",
                    "trace=" + fault,
                    "-e",
                    "inject=" + fault + ":error=EIO:when=1",
                    "-P",
                    folder.resolve(file).normalize().toString()));
        }
        ProcessBuilder trial = new ProcessBuilder(
                Stream.concat(prefix.stream(), Stream.of("true")).toList());
        assumeTrue(
                catchThrowable(() -> ChildJvm.run(trial.directory(temp.toFile()))) == null,
                "Needs root, unshare and strace");
        String classes = Path.of(FileCall.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        ProcessBuilder command = ChildJvm.shortLived(
                "-cp",
                classes,
                FileCall.class.getName(),
                call.name(),
                folder.toString(),
                temp.resolve("outside").toString());
        command.command().addAll(0, prefix);
        return ChildJvm.run(command.directory(temp.toFile())).strip();
    }
}
