package io.github.resourcestore.autoconfigure.internal;

import org.jspecify.annotations.Nullable;

/** A store's properties cannot work. */
public final class StoreConfigurationException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String problem;
    private final String action;

    public StoreConfigurationException(String problem, String action, @Nullable Throwable cause) {
        super(problem + " " + action, cause);
        this.problem = problem;
        this.action = action;
    }

    public String problem() {
        return problem;
    }

    public String action() {
        return action;
    }
}
