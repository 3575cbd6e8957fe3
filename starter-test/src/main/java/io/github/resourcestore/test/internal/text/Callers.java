package io.github.resourcestore.test.internal.text;

import io.github.resourcestore.support.DefaultResourceStore;
import java.util.Arrays;
import java.util.List;

/** Finds the application's line in a stack. */
public final class Callers {

    private static final String STORE = DefaultResourceStore.class.getPackageName() + ".";
    private static final List<String> PLUMBING = List.of(
            STORE,
            "io.github.resourcestore.test.CapturingResourceStore$",
            "java.",
            "jdk.",
            "sun.",
            "org.mockito.",
            "org.springframework.");

    private Callers() {}

    public static String line(Throwable trace) {
        return Arrays.stream(trace.getStackTrace())
                .dropWhile(frame -> !frame.getClassName().startsWith(STORE))
                .filter(frame -> PLUMBING.stream().noneMatch(frame.getClassName()::startsWith))
                .findFirst()
                .map(frame -> frame.getClassName() + "." + frame.getMethodName() + "(" + frame.getFileName() + ":"
                        + frame.getLineNumber() + ")")
                .orElse("an unknown line");
    }
}
