package io.github.resourcestore.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells a remote back end that the current thread's calls are one step of a download. The back end may then answer each
 * look-up of a file from its latest reply about that file, and must read over a single connection. A download that held
 * one connection while it waited for a second would starve the pool under load.
 *
 * <p>This is a thread-local rather than a method of the back end, so that it reaches past the application's own
 * decorators and proxies, which still see each call.
 */
public final class DownloadScope {
    private static final ThreadLocal<Map<Object, Object>> REPLIES = new ThreadLocal<>();

    private DownloadScope() {}

    /** Runs a step in a new scope, which starts with no remembered replies. */
    public static <T extends @Nullable Object> T run(Supplier<T> step) {
        Map<Object, Object> outer = REPLIES.get();
        REPLIES.set(new HashMap<>());
        try {
            return step.get();
        } finally {
            REPLIES.set(outer);
        }
    }

    public static boolean isActive() {
        return REPLIES.get() != null;
    }

    /** Remembers the latest reply about a file for the rest of the scope. Does nothing outside a scope. */
    public static void remember(Object file, Object reply) {
        Map<Object, Object> replies = REPLIES.get();
        if (replies != null) {
            replies.put(file, reply);
        }
    }

    public static <T> Optional<T> recall(Object file, Class<T> type) {
        return Optional.ofNullable(REPLIES.get()).map(replies -> type.cast(replies.get(file)));
    }
}
