package io.github.resourcestore.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the README and the manual to code that the build compiles and runs. */
class ManualIT {

    private static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();
    private static final Pattern EXAMPLE = Pattern.compile("(?s)```(java|text)\n(.*?)```");
    private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]+))?\\)");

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

    static List<Path> pages() throws IOException {
        try (Stream<Path> manual = Files.walk(PROJECT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(PROJECT.resolve("README.md")),
                            manual.filter(page -> page.toString().endsWith(".md")))
                    .toList();
        }
    }

    private static Stream<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^a-z0-9 -]", "")
                        .replace(' ', '-'));
    }

    @Test
    void eachExplainedMessageIsInTheLibraries() throws IOException {
        ResourceStore project = new DefaultResourceStore(new DiskBackend(PROJECT));
        String code = project.find("*/src/main/**/*.java")
                .map(file -> project.readString(file.path()))
                .collect(Collectors.joining())
                .replaceAll("\"\\s*\\+\\s*\"", "");

        assertThat(project.readLines("docs/errors.md").stream()
                        .filter(line -> line.startsWith("| `"))
                        .map(line -> line.substring(0, line.indexOf(" | ")))
                        .flatMap(cell ->
                                Pattern.compile("`([^`]+)`").matcher(cell).results())
                        .map(words -> words.group(1)))
                .isNotEmpty()
                .filteredOn(words -> !code.contains(words))
                .isEmpty();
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
                                : block.group(2).startsWith("package ")
                                        ? block.group(2)
                                        : block.group(2).replaceAll("(?m)^import .*", ""))
                        .filter(example -> !sources.contains(withoutSpace(example))))
                .as("examples that are in no source file")
                .isEmpty();
        for (MatchResult link : LINK.matcher(text).results().toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (link.group(2) != null) {
                assertThat(anchorsOf(target)).as("the headings of %s", target).contains(link.group(2));
            }
        }
    }
}
