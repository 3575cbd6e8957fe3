package io.github.resourcestore.test;

import io.github.resourcestore.WriteOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An operation that a test expects, made by {@link Operations}. Unless told otherwise, it must have succeeded. */
public final class ExpectedOperation {

    private final OperationType type;
    private final String path;
    private final Optional<String> target;
    private final @Nullable Set<WriteOption> options;
    private final boolean failed;
    final @Nullable StoreState store;

    ExpectedOperation(OperationType type, String path, @Nullable String target) {
        this.type = type;
        this.path = StoreState.parse(path).toString();
        this.target =
                Optional.ofNullable(target).map(text -> StoreState.parse(text).toString());
        this.options = null;
        this.failed = false;
        this.store = null;
    }

    private ExpectedOperation(
            ExpectedOperation base, @Nullable Set<WriteOption> options, boolean failed, @Nullable StoreState store) {
        this.type = base.type;
        this.path = base.path;
        this.target = base.target;
        this.options = options;
        this.failed = failed;
        this.store = store;
    }

    /** Expects exactly these options. */
    public ExpectedOperation with(WriteOption option, WriteOption... more) {
        Set<WriteOption> all = new LinkedHashSet<>(List.of(option));
        all.addAll(List.of(more));
        return new ExpectedOperation(this, all, failed, store);
    }

    /** Expects no options: a plain create or replace. */
    public ExpectedOperation replacing() {
        return new ExpectedOperation(this, Set.of(), failed, store);
    }

    /** Expects that it failed or was aborted. */
    public ExpectedOperation failed() {
        return new ExpectedOperation(this, options, true, store);
    }

    /** Expects it on another store than the one under assertion. */
    public ExpectedOperation in(CapturingResourceStore other) {
        return new ExpectedOperation(this, options, failed, other.state);
    }

    boolean matches(Operation operation) {
        boolean outcomeFits = switch (operation.outcome()) {
            case SUCCEEDED -> !failed;
            case OPEN -> !failed && type == OperationType.READ;
            case FAILED, FAILED_AFTER_COMMIT, ABORTED -> failed;
        };
        return outcomeFits
                && operation.type() == type
                && operation.path().equals(path)
                && operation.target().equals(target)
                && (options == null || options.equals(operation.options()));
    }

    @Override
    public String toString() {
        String mode = options == null ? "" : " " + (options.isEmpty() ? "[no options]" : options);
        return (failed ? "failed " : "") + type.verb() + " " + Visible.path(path)
                + target.map(to -> " to " + Visible.path(to)).orElse("") + mode;
    }
}
