package io.github.resourcestore.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells a remote back end that the current thread's calls are one step of a download. It may then answer each look at
 * a file from its latest reply about that file, and must read over one connection. A download that held one connection
 * while it waited for a second would starve the pool under load.
 *
 * <p>This is a thread-local and no method of the back end, so that it gets past the application's own decorators and
 * proxies, which still see each call.
 */
public final class DownloadScope {
    private static final ThreadLocal<Map<Object, Object>> REPLIES = new ThreadLocal<>();

    private DownloadScope() {}

    /** Runs a step that starts without any reply. */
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

    /** Does nothing outside a download. */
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
