package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import io.github.resourcestore.test.internal.text.Callers;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/**
 * Recognises the work on the log files that Boot has opened. They belong to the JVM and outlive every context, so under
 * a mount point they are neither the store's nor real, but lie in a folder of their own.
 */
final class ApplicationLog {

    private static final List<String> OPENERS = List.of("org.springframework.boot.logging.");
    private static final List<String> ROLLERS =
            List.of("ch.qos.logback.core.rolling.", "org.apache.logging.log4j.core.appender.rolling.");

    private final Set<String> folders = new CopyOnWriteArraySet<>();

    static boolean isBeingOpened() {
        return holds(Callers.classNames(), OPENERS);
    }

    /** The stack is costly, so it is looked at only while a context loads, or in the folder of a log. */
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
