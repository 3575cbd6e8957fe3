package io.github.resourcestore.test;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares the log with the operations that a test expects. */
final class OrderCheck {

    private final StoreState home;
    private final List<ExpectedOperation> expected;
    private final MergedLog log;

    OrderCheck(StoreState home, List<ExpectedOperation> expected) {
        this.home = home;
        this.expected = expected;
        Map<StoreState, List<Operation>> logs = new LinkedHashMap<>();
        Stream.concat(Stream.of(home), expected.stream().map(this::storeOf))
                .forEach(store -> logs.computeIfAbsent(store, key -> key.session.log.all()));
        this.log = new MergedLog(logs);
    }

    void inOrder() {
        int found = 0;
        for (MergedLog.Entry entry : log.entries) {
            if (found < expected.size() && matches(found, entry)) {
                found++;
            }
        }
        if (found < expected.size()) {
            throw failure(
                    "these operations in order",
                    "but found no " + describe(found) + (found == 0 ? "" : " after " + describe(found - 1)));
        }
    }

    void exactly() {
        for (int i = 0; i < Math.max(expected.size(), log.entries.size()); i++) {
            if (i >= expected.size() || i >= log.entries.size() || !matches(i, log.entries.get(i))) {
                String actual = i < log.entries.size() ? log.describe(log.entries.get(i)) : "missing";
                throw failure(
                        expected.isEmpty() ? "no operations" : "exactly these operations",
                        "but operation " + (i + 1) + " was " + actual
                                + (i < expected.size()
                                        ? ", where " + describe(i) + " was expected"
                                        : ", one too many"));
            }
        }
    }

    private StoreState storeOf(ExpectedOperation operation) {
        return Objects.requireNonNullElse(operation.store, home);
    }

    private boolean matches(int index, MergedLog.Entry entry) {
        return storeOf(expected.get(index)) == entry.store()
                && expected.get(index).matches(entry.operation());
    }

    private String describe(int index) {
        return log.label(storeOf(expected.get(index))) + expected.get(index);
    }

    private AssertionError failure(String expectation, String finding) {
        List<String> lines =
                IntStream.range(0, expected.size()).mapToObj(this::describe).toList();
        return new AssertionError(
                "Expected " + expectation + ":" + Visible.list(lines, 15) + "\n" + finding + "." + log.timeline());
    }
}
