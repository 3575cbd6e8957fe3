package io.github.resourcestore.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.s3.S3Backend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the sample's executable jar, which must index the same documents alike wherever they and the index are. */
class SampleIT {

    private static final Path SAMPLE =
            Path.of("../sample-app/target/archiver-app.jar").toAbsolutePath();
    private static final List<String> NAMES = List.of(
            "a b.json",
            "a+b.json",
            "a#b.json",
            "d/[x] +.txt",
            "12:00.log",
            "résumé.txt",
            "a-b",
            "a/b",
            "a0",
            "empty.txt");

    @TempDir
    static Path temp;

    private static Path inbox;
    private static String expectedIndex;

    @BeforeAll
    static void indexAFolder() throws Exception {
        assumeTrue(OS.current() != OS.WINDOWS, "The names need a Unix file system");
        inbox = temp.resolve("My Projects/inbox");
        for (String name : NAMES) {
            Files.createDirectories(inbox.resolve(name).getParent());
            Files.write(inbox.resolve(name), content(name));
        }
        expectedIndex = index(SAMPLE, "--inbox=" + inbox);
        assertThat(expectedIndex).contains(NAMES).containsSubsequence("\"a-b\"", "\"a/b\"", "\"a0\"");
    }

    private static byte[] content(String name) {
        return name.equals("empty.txt") ? new byte[0] : (name + "\n").getBytes(UTF_8);
    }

    private static String index(Path jar, String inboxArgument) throws Exception {
        Path directory = Files.createTempDirectory(temp, "run");
        String output = ChildJvm.run(
                ChildJvm.shortLived("-jar", jar.toString(), inboxArgument).directory(directory.toFile()));
        assertThat(output)
                .contains("Archived " + NAMES.size() + " documents")
                .doesNotContain("Skipped", "without counts");
        return Files.readString(directory.resolve("storage/index.json"));
    }

    @Test
    void theClassPathOfAnExecutableJarReadsLikeAFolder() throws Exception {
        ByteArrayOutputStream library = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(library)) {
            addDocuments(out, "from-library/");
        }
        Path jar = temp.resolve("My Projects/app.jar");
        try (ZipFile sample = new ZipFile(SAMPLE.toFile());
                ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (ZipEntry entry : Collections.list(sample.entries())) {
                store(out, entry.getName(), sample.getInputStream(entry).readAllBytes());
            }
            addDocuments(out, "BOOT-INF/classes/from-application/");
            store(out, "BOOT-INF/lib/documents.jar", library.toByteArray());
        }

        assertThat(index(jar, "--inbox=classpath:from-application")).isEqualTo(expectedIndex);
        assertThat(index(jar, "--inbox=classpath:from-library")).isEqualTo(expectedIndex);
        assertThatThrownBy(() -> ChildJvm.run(ChildJvm.shortLived(
                        "-jar", jar.toString(), "--resource-store.location=classpath:from-library")))
                .hasMessageContaining("the store is read-only");
    }

    private static void addDocuments(ZipOutputStream out, String prefix) throws IOException {
        for (String directory : List.of("", "a/", "d/", "no-files/")) {
            store(out, prefix + directory, new byte[0]);
        }
        for (String name : NAMES) {
            store(out, prefix + name, content(name));
        }
    }

    /** Boot's launcher needs nested jars uncompressed. */
    private static void store(ZipOutputStream out, String name, byte[] content) throws IOException {
        CRC32 crc = new CRC32();
        crc.update(content);
        ZipEntry entry = new ZipEntry(name);
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(content.length);
        entry.setCrc(crc.getValue());
        out.putNextEntry(entry);
        out.write(content);
    }

    @Test
    void addingTheS3StarterAndPropertiesIsTheWholeChange() throws Exception {
        String starter = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.matches(".*(starter-s3|awssdk|eventstream|httpcomponents|reactive-streams).*"))
                .collect(Collectors.joining(","));
        try (S3ProxyServer server = new S3ProxyServer()) {
            ResourceStore bucket = new DefaultResourceStore(new S3Backend(server.client(), S3ProxyServer.BUCKET, ""));
            NAMES.forEach(name -> bucket.writeBytes("inbox/" + name, content(name)));
            ProcessBuilder command = ChildJvm.shortLived(
                    "-Dloader.path=" + starter,
                    "-cp",
                    SAMPLE.toString(),
                    "org.springframework.boot.loader.launch.PropertiesLauncher",
                    "--inbox=s3://bucket/inbox",
                    "--resource-store.location=s3://bucket/archive");
            command.command().addAll(server.arguments());

            ChildJvm.run(command);

            assertThat(bucket.readString("archive/index.json")).isEqualTo(expectedIndex);
        }
    }

    @Test
    void withoutTheStarterAnS3LocationNamesTheDependency() {
        assertThatThrownBy(() -> ChildJvm.run(
                        ChildJvm.shortLived("-jar", SAMPLE.toString(), "--resource-store.location=s3://bucket")))
                .hasMessageContainingAll("APPLICATION FAILED TO START", "resource-store-spring-boot-starter-s3");
    }

    @Test
    void aPatternIsExpandedInAnExecutableJar() throws Exception {
        String output = ChildJvm.run(ChildJvm.shortLived(
                "-Dloader.path=" + Path.of("target/test-classes").toAbsolutePath(),
                "-cp",
                SAMPLE.toString(),
                "org.springframework.boot.loader.launch.PropertiesLauncher",
                "--spring.main.sources=" + PatternPrinter.class.getName(),
                "--resource-store.location=memory:"));

        assertThat(output).contains("Found [retention rules.txt, welcome.txt]");
    }

    @Test
    void aFileThatIsLargerThanTheHeapIsArchived(@TempDir Path folder) throws Exception {
        Path large = Files.createDirectory(folder.resolve("in")).resolve("one-line.txt");
        try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw")) {
            file.writeBytes("word ".repeat(100));
            file.setLength(300 << 20);
        }

        ChildJvm.run(ChildJvm.shortLived("-Xmx48m", "-jar", SAMPLE.toString(), "--inbox=in")
                .directory(folder.toFile()));

        assertThat(folder.resolve("storage/index.json")).content().contains("\"lines\" : 1,", "\"words\" : 101,");
    }
}
