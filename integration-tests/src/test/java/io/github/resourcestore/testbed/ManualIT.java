package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the README and the manual to code that the build compiles and runs. */
class ManualIT {

    private static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();
    private static final Pattern EXAMPLE = Pattern.compile("(?s)```(java|text)\n(.*?)```");
    private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]+)");

    private static String sources;

    @BeforeAll
    static void readSources() throws IOException {
        ResourceStore project = new DefaultResourceStore(new DiskBackend(PROJECT));
        sources = withoutSpace(project.find("*/src/**/*.java")
                .map(file -> project.readString(file.path()))
                .collect(Collectors.joining()));
    }

    private static String withoutSpace(String text) {
        return text.replace("\\\n", "").replaceAll("\\s+", "");
    }

    static Stream<Path> pages() {
        return Stream.concat(
                Stream.of(PROJECT.resolve("README.md")),
                Stream.of(PROJECT.resolve("docs").toFile().listFiles()).map(File::toPath));
    }

    /** A {@code text} block is a message, which a test must expect word for word. */
    @ParameterizedTest
    @MethodSource("pages")
    void eachExampleAndMessageStandsInATestAndEachLinkLeadsSomewhere(Path page) throws IOException {
        String text = Files.readString(page);

        assertThat(EXAMPLE.matcher(text)
                        .results()
                        .map(block -> block.group(1).equals("text")
                                ? block.group(2).replace("\\", "\\\\")
                                : block.group(2).replaceAll("(?m)^import .*", ""))
                        .filter(example -> !sources.contains(withoutSpace(example))))
                .as("examples that are in no source file")
                .isEmpty();
        assertThat(LINK.matcher(text).results().map(link -> page.resolveSibling(link.group(1))))
                .allMatch(Files::exists);
    }
}
