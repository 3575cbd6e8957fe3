package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Interception;
import java.util.List;
import java.util.function.Supplier;

/**
 * Marks the threads of one executor bean. Inheritance alone would miss one that the executor starts for a task from the
 * common pool, and that thread would then stay without its context's mounts for life.
 */
public final class ExecutorThreadGroup extends ThreadGroup {

    private final Supplier<String> prefix;
    private final List<Interception> interceptions;

    /** The prefix is that of the executor's thread names, which it may not have yet. */
    public ExecutorThreadGroup(String name, Supplier<String> prefix, List<Interception> interceptions) {
        super(name);
        this.prefix = prefix;
        this.interceptions = interceptions;
    }

    List<Interception> interceptions() {
        return interceptions;
    }

    /** A thread that one of the executor's threads starts is in the group too. */
    boolean hasMade(Thread thread) {
        return thread.getName().startsWith(prefix.get());
    }
}
