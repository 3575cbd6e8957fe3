package io.github.resourcestore.autoconfigure.internal.link;

import java.io.IOException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Finds the application's address for signed links, where {@code resource-store.signing.base-url} does not apply. */
public final class RequestAddress {
    private RequestAddress() {}

    /** The address under which the current request reached the application. */
    public static String current(Environment environment) throws IOException {
        if (!(RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes request)) {
            throw new IOException(
                    "there is no request to take the application's address from. Set resource-store.signing.base-url");
        }
        var context = ServletUriComponentsBuilder.fromContextPath(request.getRequest());
        return context.build().toUriString() + path(environment, "spring.mvc.servlet.path");
    }

    /** Returns the address of a test's own server, or of MockMvc. A configured base URL would lead out of the test. */
    public static String ofTest(Environment environment) {
        String port = environment.getProperty("local.server.port");
        if (port == null) {
            return "http://localhost";
        }
        String paths = path(environment, "server.servlet.context-path") + path(environment, "spring.mvc.servlet.path");
        return (usesTls(environment) ? "https" : "http") + "://localhost:" + port + paths;
    }

    private static boolean usesTls(Environment environment) {
        var ssl = Binder.get(environment).bind("server.ssl", Bindable.mapOf(String.class, Object.class));
        return ssl.isBound() && environment.getProperty("server.ssl.enabled", Boolean.class, true);
    }

    private static String path(Environment environment, String property) {
        return StringUtils.trimTrailingCharacter(
                environment.getProperty(property, "").strip(), '/');
    }
}
