package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.text.Callers;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/**
 * Recognises the calls that open or roll over Spring Boot's log files. These files belong to the JVM and outlive every
 * context. So under a mount point they go to a private folder, and are neither real nor in the store.
 */
final class ApplicationLog {

    private static final List<String> OPENERS = List.of("org.springframework.boot.logging.");
    private static final List<String> ROLLERS =
            List.of("ch.qos.logback.core.rolling.", "org.apache.logging.log4j.core.appender.rolling.");

    private final Set<String> folders = new CopyOnWriteArraySet<>();

    static boolean isBeingOpened() {
        return holds(Callers.classNames(), OPENERS);
    }

    /**
     * Returns whether Boot is opening a log file at this path, or a logging library is rolling one over. Walking the
     * stack is costly, so that happens only while a context may be loading, or for a path in a known log's folder.
     *
     * @param stackIfLoading the class names on the stack if a context may be loading; otherwise empty
     */
    boolean isUsing(String tidy, PathUse use, List<String> stackIfLoading) {
        if ((use.changes() || holds(stackIfLoading, ROLLERS)) && holds(stackIfLoading, OPENERS)) {
            folders.add(tidy.substring(0, tidy.lastIndexOf(PathStrings.SEPARATOR)));
            return true;
        }
        for (String folder : folders) {
            if (PathStrings.isWithin(tidy, folder)) {
                return holds(Callers.classNames(), ROLLERS);
            }
        }
        return false;
    }

    private static boolean holds(List<String> stack, List<String> packages) {
        return !stack.isEmpty()
                && stack.stream().anyMatch(name -> packages.stream().anyMatch(name::startsWith));
    }
}
