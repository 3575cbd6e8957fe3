package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Interception;
import java.util.List;
import java.util.function.Supplier;

/**
 * Marks the threads of one executor bean as belonging to its context. Threads usually inherit their mounts from the
 * thread that starts them. But a common-pool thread has none to pass on, so a worker that the executor starts for a
 * task submitted from there would lack its context's mounts for life.
 */
public final class ExecutorThreadGroup extends ThreadGroup {

    private final Supplier<String> prefix;
    private final List<Interception> interceptions;

    /**
     * Creates the group for one executor.
     *
     * @param prefix gives the prefix of the executor's thread names; it is read late, since it may not be set yet
     */
    public ExecutorThreadGroup(String name, Supplier<String> prefix, List<Interception> interceptions) {
        super(name);
        this.prefix = prefix;
        this.interceptions = interceptions;
    }

    List<Interception> interceptions() {
        return interceptions;
    }

    /**
     * Whether the executor itself made the thread. Being in the group does not prove that, because a thread that one of
     * the workers starts joins the group too.
     */
    boolean hasMade(Thread thread) {
        return thread.getName().startsWith(prefix.get());
    }
}
