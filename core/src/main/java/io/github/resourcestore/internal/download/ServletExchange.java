package io.github.resourcestore.internal.download;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.util.ContentCachingResponseWrapper;
import org.springframework.web.util.WebUtils;

/** The request that Spring MVC is handling on the calling thread. Without one, it is a plain GET. */
public final class ServletExchange implements Exchange {

    /** Looks the request up at each call, since an asynchronous controller's response is sent by another thread. */
    public static final ServletExchange CURRENT = new ServletExchange();

    private ServletExchange() {}

    @Override
    public String method() {
        ServletRequestAttributes current = attributes();
        return current == null ? "GET" : current.getRequest().getMethod();
    }

    @Override
    public @Nullable String header(String name) {
        ServletRequestAttributes current = attributes();
        return current == null ? null : Servlet.header(current.getRequest(), name);
    }

    @Override
    public void setContentType(String type) {
        ServletRequestAttributes current = attributes();
        // The caller may have given the response another type, or read the file for something else.
        if (current != null
                && current.getResponse() != null
                && type.startsWith(current.getResponse().getContentType() + ";")) {
            current.getResponse().setContentType(type);
        }
    }

    @Override
    public void withdrawFileHeaders() {
        ServletRequestAttributes current = attributes();
        if (current != null && current.getResponse() != null) {
            Servlet.withdrawFileHeaders(current.getResponse());
        }
    }

    /**
     * Whether a filter, such as {@code ShallowEtagHeaderFilter}, would throw an exception if it were told this length.
     */
    public boolean refusesLength(long length) {
        ServletRequestAttributes current = attributes();
        return length > Integer.MAX_VALUE
                && current != null
                && current.getResponse() != null
                && Servlet.cachingWrapper(current.getResponse()) != null;
    }

    /** Sets the response's length, bypassing a filter that would refuse it: see {@link #refusesLength}. */
    public void setContentLength(long length) {
        ServletRequestAttributes current = attributes();
        if (current != null && current.getResponse() != null) {
            Servlet.setContentLength(current.getResponse(), length);
        }
    }

    private static @Nullable ServletRequestAttributes attributes() {
        Object current = RequestContextHolder.getRequestAttributes();
        return current instanceof ServletRequestAttributes servlet ? servlet : null;
    }

    /** The code that calls the servlet API. It is a separate class, since a WebFlux application may lack that API. */
    public static final class Servlet {
        private Servlet() {}

        public static @Nullable String header(HttpServletRequest request, String name) {
            return request.getHeader(name) == null
                    ? null
                    : String.join(",", Collections.list(request.getHeaders(name)));
        }

        /**
         * Sets the response's length. A caching wrapper streams content that has an ETag, but holds the length back,
         * and refuses one over 2 GB. Such a length is set on the wrapped response instead.
         */
        public static void setContentLength(HttpServletResponse response, long length) {
            ContentCachingResponseWrapper wrapper = cachingWrapper(response);
            if (wrapper != null && length > Integer.MAX_VALUE) {
                setContentLength((HttpServletResponse) wrapper.getResponse(), length);
            } else {
                response.setContentLengthLong(length);
            }
        }

        private static @Nullable ContentCachingResponseWrapper cachingWrapper(HttpServletResponse response) {
            return WebUtils.getNativeResponse(response, ContentCachingResponseWrapper.class);
        }

        private static void withdrawFileHeaders(HttpServletResponse response) {
            if (response.isCommitted()) {
                return;
            }
            Map<String, List<String>> others = new LinkedHashMap<>();
            response.getHeaderNames().stream()
                    .filter(HEADERS_OF_THE_FILE.asMatchPredicate().negate())
                    .forEach(name -> others.put(name, List.copyOf(response.getHeaders(name))));
            response.reset();
            others.forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
        }
    }
}
