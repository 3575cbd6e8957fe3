package io.github.resourcestore.autoconfigure;

import org.jspecify.annotations.Nullable;

/** A store's properties cannot work. */
final class StoreConfigurationException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    final String problem;
    final String action;

    StoreConfigurationException(String problem, String action, @Nullable Throwable cause) {
        super(problem + " " + action, cause);
        this.problem = problem;
        this.action = action;
    }
}
