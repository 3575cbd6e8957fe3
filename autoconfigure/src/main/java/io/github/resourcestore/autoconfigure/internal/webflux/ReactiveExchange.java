package io.github.resourcestore.autoconfigure.internal.webflux;

import io.github.resourcestore.internal.download.Exchange;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.server.ServerWebExchange;

/** Adapts a WebFlux request and response to the {@link Exchange} of a download. */
record ReactiveExchange(ServerWebExchange exchange) implements Exchange {

    @Override
    public String method() {
        return exchange.getRequest().getMethod().name();
    }

    @Override
    public @Nullable String header(String name) {
        // The methods that look a header up have other signatures in Spring 6 than in 7.
        List<String> values = new ArrayList<>();
        exchange.getRequest().getHeaders().forEach((present, its) -> {
            if (present.equalsIgnoreCase(name)) {
                values.addAll(its);
            }
        });
        return values.isEmpty() ? null : String.join(",", values);
    }

    @Override
    public void setContentType(String type) {
        exchange.getResponse().getHeaders().set(HttpHeaders.CONTENT_TYPE, type);
    }

    @Override
    public void withdrawFileHeaders() {
        if (!exchange.getResponse().isCommitted()) {
            HttpHeaders headers = exchange.getResponse().getHeaders();
            List<String> names = new ArrayList<>();
            headers.forEach((name, values) -> names.add(name));
            // This way of removing a header has the same signature in Spring 6 and 7.
            names.stream().filter(HEADERS_OF_THE_FILE.asMatchPredicate()).forEach(name -> headers.put(name, List.of()));
        }
    }
}
