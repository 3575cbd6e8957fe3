package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mounts and the guard on the folders of macOS, and on the class paths of Gradle and IntelliJ. {@link RealVolumesIT} has a volume that ignores case. */
class HostLayoutIT {
    @TempDir
    Path temp;

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void theTemporaryFolderAndTheMountPointsLieBehindALink() throws Exception {
        Path real = Files.createDirectories(temp.resolve("private/var"));
        Path link = Files.createSymbolicLink(temp.resolve("var"), real);
        Files.createDirectory(real.resolve("new"));
        ProcessBuilder command = ChildJvm.command(HostWorker.class, "256m", "links", link, real);
        command.command().add(1, "-Djava.io.tmpdir=" + Files.createDirectory(link.resolve("tmp")));

        assertThat(ChildJvm.run(command)).endsWith("done");

        assertThat(real.toFile().list()).containsExactlyInAnyOrder("tmp", "new");
        assertThat(real.resolve("new/three/a")).hasContent("++");
    }

    @ParameterizedTest
    @CsvSource({
        "build, build/classes/java/test, build/resources/test, false",
        "out, out/production/app, out/test/app, false",
        "out, out/production/app, out/test/app, true",
        "target, target/classes, target/test-classes, true"
    })
    void theClassPathStaysRealBelowTheWorkingDirectory(
            String output, String classes, String resources, boolean shortened) throws Exception {
        Path project = Files.createDirectory(temp.resolve("my project"));
        List<Path> entries = new ArrayList<>(List.of(
                Files.createDirectories(project.resolve(classes)),
                Files.createDirectories(project.resolve(resources))));
        Files.writeString(entries.get(1).resolve("fixture.txt"), "fixture");
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(Path::of)
                .forEach(entries::add);
        ProcessBuilder command =
                ChildJvm.command(HostWorker.class, "256m", "class path", output).directory(project.toFile());
        command.command()
                .set(
                        command.command().indexOf("-cp") + 1,
                        shortened
                                ? jarThatNames(entries)
                                : entries.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));

        assertThat(ChildJvm.run(command)).endsWith("done");

        assertThat(project.toFile().list()).containsExactly(output);
        assertThat(project.resolve(output).resolve("report.xml")).hasContent("real");
    }

    private String jarThatNames(List<Path> entries) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        entries.stream().map(entry -> entry.toUri().toString()).collect(Collectors.joining(" ")));
        Path jar = temp.resolve("classpath.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
        return jar.toString();
    }
}
