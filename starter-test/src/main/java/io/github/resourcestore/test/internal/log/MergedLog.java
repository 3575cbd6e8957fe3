package io.github.resourcestore.test.internal.log;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The operations of one or more stores, in one order. */
public final class MergedLog {

    private final List<NamedLog> stores;

    public MergedLog(List<NamedLog> stores) {
        this.stores = stores;
    }

    /** Returns the entries that the logs have not dropped, in the order in which they took effect. */
    List<Line> lines() {
        return stores.stream()
                .flatMap(store -> store.log().recent().stream().map(entry -> new Line(store, entry)))
                .sorted(Comparator.comparingLong(line -> line.entry.place()))
                .toList();
    }

    /** Returns the prefix that names a store in a line, or {@code ""} if there is only one store. */
    String label(NamedLog store) {
        return stores.size() == 1
                ? ""
                : "[" + Objects.requireNonNullElse(store.name(), "store " + (stores.indexOf(store) + 1)) + "] ";
    }

    String describe(Line line) {
        return label(line.store) + line.entry;
    }

    public String timeline() {
        return OperationLog.timeline(lines(), this::describe, 0);
    }

    record Line(NamedLog store, LogEntry entry) {}
}
