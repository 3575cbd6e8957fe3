package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.log.OpenStream;
import io.github.resourcestore.test.internal.log.OperationLog;
import io.github.resourcestore.test.internal.text.Callers;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.ArrayList;
import java.util.List;

/** Fails a test that has left a stream open, or about which a rule, mount or guard has a complaint. */
final class LeakCheck {

    private LeakCheck() {}

    static void requireNone(OperationLog log, List<OpenStream> open, List<String> complaints) {
        List<String> problems = new ArrayList<>();
        if (!open.isEmpty()) {
            problems.add(Visible.count(open.size(), "stream") + (open.size() == 1 ? " was" : " were") + " never closed:"
                    + Visible.list(open.stream().map(LeakCheck::describe).toList(), 10));
        }
        problems.addAll(complaints);
        if (!problems.isEmpty()) {
            throw new AssertionError(
                    String.join("\n", problems) + log.timeline(),
                    open.isEmpty() ? null : open.get(0).opening());
        }
    }

    private static String describe(OpenStream stream) {
        LogEntry operation = stream.operation();
        String text = operation.request() + ", opened at " + Callers.line(stream.opening());
        if (operation.type() != OperationType.WRITE) {
            return text;
        }
        if (operation.outcome() == Outcome.FAILED) {
            return text
                    + ". A write to it failed. Declare the stream itself in try-with-resources, not only its wrapper";
        }
        return operation.isPlain() ? text : text + "; nothing was committed";
    }
}
