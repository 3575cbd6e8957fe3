package io.github.resourcestore.web;

import jakarta.servlet.http.HttpServletResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** The current request and response of Spring MVC. WebFlux has none, so there each header is missing. */
final class ServletExchange {
    private static final Pattern OF_THE_FILE =
            Pattern.compile("(?i)Cache-Control|ETag|Last-Modified|Content-(Type|Length|Range|Encoding|Disposition)");

    private ServletExchange() {}

    static @Nullable String header(String name) {
        Object current = RequestContextHolder.getRequestAttributes();
        return current instanceof ServletRequestAttributes servlet
                ? servlet.getRequest().getHeader(name)
                : null;
    }

    /** In milliseconds. Negative if the header is missing or malformed. */
    static long dateHeader(String name) {
        Object current = RequestContextHolder.getRequestAttributes();
        try {
            return current instanceof ServletRequestAttributes servlet
                    ? servlet.getRequest().getDateHeader(name)
                    : -1;
        } catch (IllegalArgumentException ex) {
            return -1;
        }
    }

    static boolean isHead() {
        Object current = RequestContextHolder.getRequestAttributes();
        return current instanceof ServletRequestAttributes servlet
                && servlet.getRequest().getMethod().equals("HEAD");
    }

    /** With the file's headers, the error page would be cached in the file's place. */
    static void withdrawFileHeaders() {
        Object current = RequestContextHolder.getRequestAttributes();
        HttpServletResponse response =
                current instanceof ServletRequestAttributes servlet ? servlet.getResponse() : null;
        if (response == null || response.isCommitted()) {
            return;
        }
        Map<String, List<String>> others = new LinkedHashMap<>();
        response.getHeaderNames().stream()
                .filter(OF_THE_FILE.asMatchPredicate().negate())
                .forEach(name -> others.put(name, List.copyOf(response.getHeaders(name))));
        response.reset();
        others.forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
    }
}
