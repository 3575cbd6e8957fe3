package io.github.resourcestore.test.internal.text;

import io.github.resourcestore.support.DefaultResourceStore;
import java.util.Arrays;
import java.util.List;

/** Finds the application's line in a stack. */
public final class Callers {

    private static final String STORE = DefaultResourceStore.class.getPackageName() + ".";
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

    /** The classes on this thread's stack, from the top. */
    public static List<String> classNames() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName).toList());
    }

    /** Whether this thread is in a method that closes something. */
    public static boolean isClosing() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("close")));
    }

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
