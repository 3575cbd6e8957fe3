package io.github.resourcestore.test;

import static io.github.resourcestore.test.Operations.move;
import static io.github.resourcestore.test.Operations.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.SoftAssertions;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(ResourceStoreExtension.class)
class PatternAssertionsTest {
    private final CapturingResourceStore store;

    PatternAssertionsTest(CapturingResourceStore store) {
        this.store = store;
        store.writeString("docs/b-2.pdf", "two");
        store.writeString("docs/a-1.pdf", "one");
        store.move("docs/b-2.pdf", "docs/c-3.txt");
    }

    @Test
    void filesAreFoundInOrderAndNotLogged() {
        assertThat(store).singleFile("docs/*.pdf").hasContent("one").wasWrittenTimes(1);
        assertThat(store).files("docs/*").containsExactly("docs/a-1.pdf", "docs/c-3.txt");
        assertThat(store).files("other/*").isEmpty();
        assertThat(store.pathsOf("**/?-3.txt")).containsExactly("docs/c-3.txt");
        assertThat(store.operations()).hasSize(3);
    }

    @Test
    void singleFileSaysWhatItFound() {
        assertThatThrownBy(() -> assertThat(store).singleFile("docs/*"))
                .hasMessageStartingWith(
                        "Expected exactly one file to match 'docs/*', but 2 files do.\nFound:\n  'docs/a-1.pdf'\n  'docs/c-3.txt'\nOperations:");
        assertThatThrownBy(() -> assertThat(store).singleFile("docs/*.csv"))
                .hasMessageStartingWith(
                        "Expected exactly one file to match 'docs/*.csv', but none does.\nNearest files:")
                .hasMessageContaining("Operations:");
        assertThatThrownBy(() -> assertThat(store).singleFile("docs/*.pdf").hasContent("two"))
                .hasMessageStartingWith("Expected file 'docs/a-1.pdf' to have the given content.");
    }

    @Test
    void singleFileNamesAWriteThatIsStillOpen() throws IOException {
        try (OutputStream open = store.newOutputStream("docs/d.csv");
                OutputStream other = store.newOutputStream("e.csv");
                InputStream read = store.newInputStream("docs/a-1.pdf")) {
            assertThatThrownBy(() -> assertThat(store).singleFile("docs/*.csv"))
                    .hasMessageContaining("A write to 'docs/d.csv' was never closed")
                    .hasMessageNotContaining("A write to 'e.csv'");
        }
    }

    @Test
    void filesDescribesItsPattern() {
        assertThatThrownBy(() -> assertThat(store).as("export").files("docs/*").hasSize(1))
                .hasMessageStartingWith("[export, files 'docs/*'] %nExpected size: %d but was: 2", 1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"docs|docs/**", "store:docs/*|docs/*", "docs/*.{pdf,csv}|docs/*.pdf"})
    void aMisreadPatternIsNotTakenForNoFiles(String written, String meant) {
        String message = "No file matches '" + written + "', which was probably meant as '" + meant + "'.";

        assertThatThrownBy(() -> assertThat(store).files(written).isEmpty())
                .hasMessageStartingWith(message)
                .hasMessageContaining("'docs/a-1.pdf'");
        assertThatThrownBy(() -> store.pathsOf(written)).hasMessageStartingWith(message);
    }

    @Test
    void operationsMatchAsPatterns() {
        assertThat(store)
                .hasOperationsInOrder(
                        write("docs/b-*").asPattern(),
                        move("**/*.pdf", "docs/*.txt").asPattern());
        assertThat(store)
                .hasOperationsExactly(
                        write("docs/*").asPattern().replacing(),
                        write("docs/a-1.pdf").asPattern(),
                        move("docs/b-2.pdf", "*/*").asPattern());

        assertThatThrownBy(() -> assertThat(store)
                        .hasOperationsInOrder(
                                write("docs/a-*").asPattern(), write("docs/*").asPattern()))
                .hasMessageContaining(
                        "but found no write 'docs/*' (as a pattern) after write 'docs/a-*' (as a pattern).\nOperations:");
        assertThatThrownBy(() -> assertThat(store)
                        .hasOperationsInOrder(move("docs/*", "done/*").asPattern()))
                .hasMessageContaining("but found no move 'docs/*' to 'done/*' (as a pattern)");
        assertThatThrownBy(() -> assertThat(store)
                        .hasOperationsInOrder(write("docs/*").asPattern().failed()))
                .hasMessageContaining("but found no failed write");
    }

    @Test
    void aLiteralThatWouldMatchNamesThePatternForm() {
        for (ThrowingCallable literal : List.<ThrowingCallable>of(
                () -> assertThat(store).file("docs/*.pdf"),
                () -> store.contentOf("docs/*.pdf"),
                () -> assertThat(store).hasOnlyFiles("docs/*.pdf"))) {
            assertThatThrownBy(literal)
                    .hasMessageContaining(
                            "As a pattern, 'docs/*.pdf' matches 1 file. Use singleFile(pattern), files(pattern) or store.pathsOf(pattern).");
        }
        assertThatThrownBy(() -> assertThat(store).directory("d*"))
                .hasMessageContaining("As a pattern, 'd*/**' matches 2 files.");
        assertThatThrownBy(() -> assertThat(store).hasOperationsInOrder(write("docs/*")))
                .hasMessageContaining("It would match with asPattern().");
        assertThatThrownBy(() -> assertThat(store).hasOperationsExactly(write("docs/*")))
                .hasMessageContaining("It would match with asPattern().");
        assertThatThrownBy(() -> assertThat(store).file("none/*")).hasMessageNotContaining("As a pattern");
        assertThatThrownBy(() -> assertThat(store).hasOperationsInOrder(write("none/*")))
                .hasMessageNotContaining("asPattern");
    }

    @Test
    void softAssertionsCollectOneFailureForEachChain() {
        SoftAssertions softly = new SoftAssertions();

        store.assertThat(softly).singleFile("none/*").hasContent("x").hasLines("y");
        store.assertThat(softly).files("docs/*").isEmpty();
        store.assertThat(softly).singleFile("docs/*.pdf").hasContent("one");

        assertThat(softly.errorsCollected())
                .satisfiesExactly(
                        first -> assertThat(first).hasMessageContaining("but none does"),
                        second -> assertThat(second).hasMessageContaining("files 'docs/*'"));
    }

    @Test
    void eventuallyLooksAgain() {
        AtomicInteger tries = new AtomicInteger();

        assertThat(store).eventually(Duration.ofSeconds(30), later -> {
            if (tries.incrementAndGet() == 3) {
                store.given("late/x.csv", "x");
            }
            later.singleFile("late/*").hasContent("x");
        });

        assertThat(tries).hasValue(3);
    }
}
