package io.github.resourcestore.test.internal.log;

import io.github.resourcestore.test.internal.text.Visible;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares the log with the operations that a test expects. */
public final class OrderCheck {

    private final List<Step> expected;
    private final MergedLog log;

    public OrderCheck(NamedLog home, List<Step> expected) {
        List<NamedLog> stores = Stream.concat(Stream.of(home), expected.stream().map(Step::store))
                .distinct()
                .toList();
        stores.forEach(store -> store.log().requireWhole());
        this.expected = expected;
        this.log = new MergedLog(stores);
    }

    /** Fails unless the log has the expected operations in order, with any others in between. */
    public void inOrder() {
        long place = 0;
        for (int i = 0; i < expected.size(); i++) {
            Optional<LogEntry> found = expected.get(i).store.log().firstAfter(place, expected.get(i).expectation);
            if (found.isEmpty()) {
                throw failure(
                        i,
                        "these operations in order",
                        "but found no " + describe(i) + (i == 0 ? "" : " after " + describe(i - 1)));
            }
            place = found.get().place();
        }
    }

    /** Fails unless the log has the expected operations in order, and no others. */
    public void exactly() {
        List<MergedLog.Line> lines = log.lines();
        for (int i = 0; i < Math.max(expected.size(), lines.size()); i++) {
            if (i >= expected.size() || i >= lines.size() || !matches(i, lines.get(i))) {
                String actual = i < lines.size() ? log.describe(lines.get(i)) : "missing";
                throw failure(
                        i,
                        expected.isEmpty() ? "no operations" : "exactly these operations",
                        "but operation " + (i + 1) + " was " + actual
                                + (i < expected.size()
                                        ? ", where " + describe(i) + " was expected"
                                        : ", one too many"));
            }
        }
    }

    private boolean matches(int index, MergedLog.Line line) {
        return expected.get(index).store.equals(line.store())
                && expected.get(index).expectation.matches(line.entry());
    }

    private String describe(int index) {
        return log.label(expected.get(index).store) + expected.get(index).expectation;
    }

    private AssertionError failure(int index, String expectation, String finding) {
        boolean literal = index < expected.size()
                && expected.get(index)
                        .expectation
                        .missesAsALiteral(expected.get(index).store.log().recent());
        String hint = literal ? "\nA path here is literal. It would match with asPattern()." : "";
        List<String> lines =
                IntStream.range(0, expected.size()).mapToObj(this::describe).toList();
        return new AssertionError("Expected " + expectation + ":" + Visible.list(lines, 15) + "\n" + finding + "."
                + hint + log.timeline());
    }

    /** An operation that is expected in one store. */
    public record Step(NamedLog store, Expectation expectation) {}
}
