package io.github.resourcestore.web;

import jakarta.servlet.http.HttpServletResponse;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** What Spring MVC does not do for a resource. WebFlux has no current request, so there this does nothing. */
final class ServletExchange {
    private static final Pattern OF_THE_FILE =
            Pattern.compile("(?i)Cache-Control|ETag|Last-Modified|Content-(Type|Length|Range|Encoding|Disposition)");

    private ServletExchange() {}

    /** Spring ignores {@code If-Range}, so a download that is resumed after a change would join the halves of two versions. A date never matches, since two versions can share one. */
    static boolean resumesAnotherVersion(String eTag) {
        Object current = RequestContextHolder.getRequestAttributes();
        String asked = current instanceof ServletRequestAttributes servlet
                ? servlet.getRequest().getHeader(HttpHeaders.IF_RANGE)
                : null;
        return asked != null && !asked.equals(eTag);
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
