package io.github.resourcestore.autoconfigure.internal.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.internal.link.Link;
import io.github.resourcestore.internal.link.Links;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.Controller;

/** Checks a link, and passes it to its store. Nothing is read or written before the signature has been accepted. */
final class LinkEndpoint implements Controller, CorsConfigurationSource {
    private static final Log logger = LogFactory.getLog(LinkEndpoint.class);

    private final ApplicationContext context;

    LinkEndpoint(ApplicationContext context) {
        this.context = context;
    }

    /** Allows every origin, without cookies. The link is the only credential, so any page that has it may use it. */
    @Override
    public CorsConfiguration getCorsConfiguration(HttpServletRequest request) {
        CorsConfiguration cors = new CorsConfiguration();
        cors.addAllowedOrigin(CorsConfiguration.ALL);
        cors.addAllowedHeader(CorsConfiguration.ALL);
        cors.addExposedHeader(CorsConfiguration.ALL);
        cors.setAllowedMethods(List.of("GET", "PUT"));
        return cors;
    }

    @Override
    public @Nullable ModelAndView handleRequest(HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("Referrer-Policy", "no-referrer");
        Map<String, List<String>> headers = new LinkedHashMap<>();
        response.getHeaderNames().forEach(name -> headers.put(name, List.copyOf(response.getHeaders(name))));
        RequestContent body = new RequestContent(request);
        try {
            serve(request, body, response);
        } catch (ErrorResponse refusal) {
            body.discardRest();
            refusal.send(response);
        } catch (ResourceNotFoundException | InvalidResourcePathException ex) {
            return fail(new ErrorResponse(404, "There is no such file."), body, response, headers);
        } catch (ResourceStoreException ex) {
            logger.error("Could not serve a signed link", ex);
            return fail(new ErrorResponse(500, "The storage failed."), body, response, headers);
        }
        return null;
    }

    /**
     * Replaces the file's headers and content with an error. If the response is already committed, breaks the
     * connection, which is then the only way to tell the client.
     *
     * @param headers the response's headers from before the link was served, which are restored
     */
    private static @Nullable ModelAndView fail(
            ErrorResponse refusal, RequestContent body, HttpServletResponse response, Map<String, List<String>> headers)
            throws IOException {
        if (response.isCommitted()) {
            // Close the stream, so that no error page can fill up the announced length. Without a Content-Length, leave
            // it open: closing would tell the client that the download is complete.
            if (response.getHeader(HttpHeaders.CONTENT_LENGTH) != null) {
                response.getOutputStream().close();
            }
            // Throw from a view: that reaches the server, bypassing the application's exception handlers.
            return new ModelAndView((model, request, same) -> {
                throw new ServletException("A signed download broke off, because its file could not be read");
            });
        }
        body.discardRest();
        response.reset();
        headers.forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
        refusal.send(response);
        return null;
    }

    private void serve(HttpServletRequest request, RequestContent body, HttpServletResponse response)
            throws IOException {
        Map<String, String> parameters = parameters(request.getQueryString());
        String name = parameters.getOrDefault(Links.STORE, "");
        if (!List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(context, ResourceStore.class, false, false))
                .contains(name)) {
            throw notSigned();
        }
        ResourceStore store = context.getBean(name, ResourceStore.class);
        Links links = Links.of(withoutProxies(store));
        if (links == null) {
            throw notSigned();
        }
        Link link = links.verify(request.getMethod(), parameters).orElseThrow(LinkEndpoint::notSigned);
        body.expect(link.size());
        if (!links.now().isBefore(link.expires())) {
            throw new ErrorResponse(403, "The link has expired.");
        }
        ResourceStore view = link.scope().isEmpty() ? store : store.scoped(link.scope());
        if (link.method().equals("PUT")) {
            new LinkUpload(view, link).receive(request, body, response);
        } else {
            new LinkDownload(view, link, request, response).send();
        }
    }

    private static ResourceStore withoutProxies(ResourceStore store) {
        return AopProxyUtils.getSingletonTarget(store) instanceof ResourceStore target ? withoutProxies(target) : store;
    }

    /** Parses the query string. {@code getParameter} could also read parameters from the body, and so consume it. */
    private static Map<String, String> parameters(@Nullable String query) {
        Map<String, String> parameters = new HashMap<>();
        try {
            for (String pair : StringUtils.delimitedListToStringArray(query, "&")) {
                String[] parts = pair.split("=", 2);
                if (parts.length < 2 || parameters.put(parts[0], URLDecoder.decode(parts[1], UTF_8)) != null) {
                    throw notSigned();
                }
            }
        } catch (IllegalArgumentException ex) {
            throw notSigned();
        }
        return parameters;
    }

    private static ErrorResponse notSigned() {
        return new ErrorResponse(403, "The link's signature does not match this request.");
    }
}
