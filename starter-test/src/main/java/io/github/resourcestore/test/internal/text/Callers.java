package io.github.resourcestore.test.internal.text;

import io.github.resourcestore.support.DefaultResourceStore;
import java.util.Arrays;
import java.util.List;

/** Finds the application's line in a stack. */
public final class Callers {

    private static final String STORE = DefaultResourceStore.class.getPackageName() + ".";
    private static final String RECORDING = "io.github.resourcestore.test.internal.recording.";
    private static final String MOUNT = "io.github.resourcestore.test.internal.mount.";
    private static final List<String> ENTRANCES =
            List.of(STORE, MOUNT + "MountInstaller", MOUNT + "hook.Dispatcher", MOUNT + "jdk.AttributeViewProxy");
    private static final List<String> PLUMBING = List.of(
            STORE,
            MOUNT + "hook.",
            MOUNT + "jdk.",
            MOUNT + "operation.",
            MOUNT + "routing.",
            MOUNT + "MountRuntime",
            MOUNT + "MountInstaller",
            "io.github.resourcestore.test.CapturingResourceStore$",
            "java.",
            "jdk.",
            "sun.",
            "org.mockito.",
            "org.springframework.",
            "javax.",
            "com.sun.",
            "kotlin.",
            "org.apache.commons.",
            "com.google.common.",
            "com.fasterxml.jackson.",
            "tools.jackson.",
            "ch.qos.logback.");

    private Callers() {}

    /** Returns the names of the classes on this thread's stack, from the top. */
    public static List<String> classNames() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName).toList());
    }

    /**
     * Whether the write that is failing now comes from a wrapper that will be unable to close its stream. JDK 17's
     * writers give up closing if their last flush fails, and its compressing streams after any failure.
     */
    public static boolean isInAWrapperThatCannotClose() {
        return StackWalker.getInstance()
                .walk(frames -> frames.takeWhile(frame -> frame.getClassName().equals(Callers.class.getName())
                                || frame.getClassName().startsWith(RECORDING)
                                || PLUMBING.stream().anyMatch(frame.getClassName()::startsWith))
                        .anyMatch(frame -> frame.getMethodName().equals("close")
                                || frame.getClassName().startsWith("java.util.zip.")));
    }

    /** Returns the application's line that called the store or a mount, skipping the frames of well-known libraries. */
    public static String line(Throwable trace) {
        return Arrays.stream(trace.getStackTrace())
                .dropWhile(frame -> ENTRANCES.stream().noneMatch(frame.getClassName()::startsWith))
                .filter(frame -> PLUMBING.stream().noneMatch(frame.getClassName()::startsWith))
                .filter(frame -> !frame.getClassName().equals("io.github.resourcestore.test.CapturingResourceStore"))
                .findFirst()
                .map(frame -> frame.getClassName() + "." + frame.getMethodName() + "(" + frame.getFileName() + ":"
                        + frame.getLineNumber() + ")")
                .orElse("an unknown line");
    }
}
