package io.github.resourcestore.test;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The operations of one or more stores, in one order. */
final class MergedLog {

    final List<Entry> entries = new ArrayList<>();
    private final List<StoreState> stores;

    MergedLog(Map<StoreState, List<Operation>> logs) {
        stores = List.copyOf(logs.keySet());
        logs.forEach((store, operations) -> operations.forEach(operation -> entries.add(new Entry(store, operation))));
        // A write that is still open has no place yet.
        entries.sort(Comparator.comparingLong(
                entry -> entry.operation.sequence == 0 ? Long.MAX_VALUE : entry.operation.sequence));
    }

    /** Tells stores apart, if there are several. */
    String label(StoreState store) {
        return stores.size() == 1
                ? ""
                : "[" + Objects.requireNonNullElse(store.name, "store " + (stores.indexOf(store) + 1)) + "] ";
    }

    String describe(Entry entry) {
        return label(entry.store) + entry.operation;
    }

    String timeline() {
        return OperationLog.timeline(entries, this::describe, 0);
    }

    record Entry(StoreState store, Operation operation) {}
}
