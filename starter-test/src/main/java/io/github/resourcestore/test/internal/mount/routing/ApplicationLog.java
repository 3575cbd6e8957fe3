package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/**
 * Recognises the work on the log files that Boot has opened. They belong to the JVM and outlive every context, so under a
 * mount point they are neither the store's nor real, but lie in a folder of their own.
 */
final class ApplicationLog {

    private static final String OPENER = "org.springframework.boot.logging.";
    private static final List<String> ROLLERS =
            List.of("ch.qos.logback.core.rolling.", "org.apache.logging.log4j.core.appender.rolling.");

    private final Set<String> folders = new CopyOnWriteArraySet<>();

    static boolean isBeingOpened() {
        return isCalledBy(List.of(OPENER));
    }

    /** The stack is costly, so it is looked at only while a context loads, or in the folder of a log. */
    boolean isUsing(String tidy, PathUse use, boolean mayBeLoading) {
        if (mayBeLoading && (use.changes() || isCalledBy(ROLLERS)) && isBeingOpened()) {
            folders.add(tidy.substring(0, tidy.lastIndexOf(PathStrings.SEPARATOR)));
            return true;
        }
        for (String folder : folders) {
            if (PathStrings.isWithin(tidy, folder)) {
                return isCalledBy(ROLLERS);
            }
        }
        return false;
    }

    private static boolean isCalledBy(List<String> packages) {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> packages.stream().anyMatch(frame.getClassName()::startsWith)));
    }
}
