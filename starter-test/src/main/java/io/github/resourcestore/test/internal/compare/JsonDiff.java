package io.github.resourcestore.test.internal.compare;

import io.github.resourcestore.test.internal.text.Visible;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.opentest4j.AssertionFailedError;

/** Compares JSON by value: the order of elements counts, while layout, key order and number notation do not. */
public final class JsonDiff {

    private final List<String> differences = new ArrayList<>();

    private JsonDiff() {}

    public static void requireSame(String subject, String expected, String actual) {
        Object expectedValue;
        Object actualValue;
        try {
            expectedValue = StrictJson.parse(expected);
        } catch (IllegalArgumentException ex) {
            throw new IllegalArgumentException("The expected JSON is not valid: " + ex.getMessage(), ex);
        }
        try {
            actualValue = StrictJson.parse(actual);
        } catch (IllegalArgumentException ex) {
            throw failure(
                    "Expected " + subject + " to hold valid JSON, but it does not: " + ex.getMessage(),
                    expected,
                    actual);
        }
        JsonDiff diff = new JsonDiff();
        diff.compare("$", expectedValue, actualValue);
        if (!diff.differences.isEmpty()) {
            throw failure(
                    "Expected " + subject + " to hold the given JSON, but:" + Visible.list(diff.differences, 10),
                    expected,
                    actual);
        }
    }

    private static AssertionError failure(String message, String expected, String actual) {
        return new AssertionFailedError(message, ContentDiff.around(expected, 0), ContentDiff.around(actual, 0));
    }

    private void compare(String at, @Nullable Object expected, @Nullable Object actual) {
        if (expected instanceof Map<?, ?> wanted && actual instanceof Map<?, ?> found) {
            Stream.concat(wanted.keySet().stream(), found.keySet().stream())
                    .distinct()
                    .forEach(key -> compare(at + "." + key, wanted.get(key), found.get(key)));
        } else if (expected instanceof List<?> wanted && actual instanceof List<?> found) {
            for (int i = 0; i < Math.max(wanted.size(), found.size()); i++) {
                compare(
                        at + "[" + i + "]",
                        i < wanted.size() ? wanted.get(i) : null,
                        i < found.size() ? found.get(i) : null);
            }
        } else if (!isSameValue(expected, actual)) {
            differences.add(
                    Visible.text(Visible.clip(at, 100)) + ": expected " + show(expected) + ", found " + show(actual));
        }
    }

    private static boolean isSameValue(@Nullable Object expected, @Nullable Object actual) {
        if (expected instanceof BigDecimal wanted && actual instanceof BigDecimal found) {
            return wanted.compareTo(found) == 0;
        }
        return Objects.equals(expected, actual);
    }

    private static String show(@Nullable Object value) {
        if (value instanceof String text) {
            return "\"" + Visible.text(Visible.clip(text, 80)) + "\"";
        }
        if (value instanceof Map<?, ?> || value instanceof List<?>) {
            return value instanceof List<?> ? "an array" : "an object";
        }
        return value == null ? "nothing" : Visible.clip(value.toString(), 80);
    }
}
