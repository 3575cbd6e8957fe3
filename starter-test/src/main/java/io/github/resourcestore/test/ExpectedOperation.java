package io.github.resourcestore.test;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.log.Expectation;
import io.github.resourcestore.test.internal.log.OrderCheck;
import io.github.resourcestore.test.internal.text.TestPaths;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An operation that a test expects, made by {@link Operations}. Unless told otherwise, it must have succeeded. */
public final class ExpectedOperation {

    private final Expectation expectation;
    private final @Nullable TestStoreBackend store;

    ExpectedOperation(OperationType type, String path, @Nullable String target) {
        this(
                new Expectation(
                        type,
                        TestPaths.parse(path).toString(),
                        Optional.ofNullable(target)
                                .map(text -> TestPaths.parse(text).toString()),
                        null,
                        false),
                null);
    }

    private ExpectedOperation(Expectation expectation, @Nullable TestStoreBackend store) {
        this.expectation = expectation;
        this.store = store;
    }

    /** Expects exactly these options. */
    public ExpectedOperation with(WriteOption option, WriteOption... more) {
        Set<WriteOption> all = new LinkedHashSet<>(List.of(option));
        all.addAll(List.of(more));
        return new ExpectedOperation(expectation.with(all), store);
    }

    /** Expects no options: a plain create or replace. */
    public ExpectedOperation replacing() {
        return new ExpectedOperation(expectation.with(Set.of()), store);
    }

    /** Expects that the operation failed or was aborted. */
    public ExpectedOperation failed() {
        return new ExpectedOperation(expectation.failing(), store);
    }

    /** Treats the path, and the target of a copy or a move, as Ant-style patterns. */
    public ExpectedOperation asPattern() {
        return new ExpectedOperation(expectation.asPattern(), store);
    }

    /** Expects the operation on another store than the one under assertion. */
    public ExpectedOperation in(CapturingResourceStore other) {
        return new ExpectedOperation(expectation, other.backend());
    }

    OrderCheck.Step step(TestStoreBackend home) {
        return new OrderCheck.Step(Objects.requireNonNullElse(store, home).namedLog(), expectation);
    }

    @Override
    public String toString() {
        return expectation.toString();
    }
}
