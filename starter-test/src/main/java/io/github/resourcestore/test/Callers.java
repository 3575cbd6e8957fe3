package io.github.resourcestore.test;

import io.github.resourcestore.support.DefaultResourceStore;
import java.util.Arrays;
import java.util.List;

/** Finds the application's line in a stack. */
final class Callers {

    private static final String STORE = DefaultResourceStore.class.getPackageName() + ".";
    private static final List<String> PLUMBING = List.of(
            STORE,
            CapturingResourceStore.class.getName() + "$",
            "java.",
            "jdk.",
            "sun.",
            "org.mockito.",
            "org.springframework.");

    private Callers() {}

    static String line(Throwable trace) {
        return Arrays.stream(trace.getStackTrace())
                .dropWhile(frame -> !frame.getClassName().startsWith(STORE))
                .filter(frame -> PLUMBING.stream().noneMatch(frame.getClassName()::startsWith))
                .findFirst()
                .map(frame -> frame.getClassName() + "." + frame.getMethodName() + "(" + frame.getFileName() + ":"
                        + frame.getLineNumber() + ")")
                .orElse("an unknown line");
    }
}
