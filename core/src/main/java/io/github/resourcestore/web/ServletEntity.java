package io.github.resourcestore.web;

import io.github.resourcestore.internal.download.DownloadPlan.Answer;
import io.github.resourcestore.internal.download.FileBody;
import io.github.resourcestore.internal.download.FileResponse;
import io.github.resourcestore.internal.download.FileVersion;
import io.github.resourcestore.internal.download.ServletExchange;
import java.util.function.Supplier;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.util.function.SingletonSupplier;

/**
 * Turns a {@code FileResponse} into the entity that makes Spring MVC send exactly that response. Spring evaluates the
 * request's conditions and ranges again, and must find nothing to change. Outside Spring MVC, the entity is the one for
 * a plain GET.
 */
final class ServletEntity {
    private ServletEntity() {}

    static ResponseEntity<Resource> of(FileVersion version, Supplier<HttpHeaders> headersOfTheFile) {
        ServletExchange exchange = ServletExchange.CURRENT;
        Supplier<HttpHeaders> fileHeaders = SingletonSupplier.of(headersOfTheFile);
        FileResponse response = FileResponse.to(exchange, version, fileHeaders);
        FileBody body = response.body();
        Answer answer = response.plan().answer();
        if (body == null) {
            return entity(answer, response.headers()).build();
        }
        boolean head = exchange.method().equals("HEAD");
        if (exchange.refusesLength(version.file().size())) {
            exchange.setContentLength(body.contentLength());
            return entity(answer, response.headers()).body(head ? null : asItIs(body));
        }
        if (head || (answer == Answer.WHOLE && exchange.header(HttpHeaders.RANGE) != null)) {
            return entity(answer, response.headers())
                    .contentLength(body.contentLength())
                    .body(head ? null : asItIs(body));
        }
        // Spring cuts the ranges, so that they stay right if the caller puts the body into an entity of its own.
        return entity(Answer.WHOLE, fileHeaders.get())
                .body(FileBody.whole(
                        version, exchange, fileHeaders.get(), response.plan().parts()));
    }

    private static ResponseEntity.BodyBuilder entity(Answer answer, HttpHeaders headers) {
        ServletExchange exchange = ServletExchange.CURRENT;
        // HTTP ignores If-Unmodified-Since beside If-Match. Spring does not, unless the response has no Last-Modified
        // to compare it with.
        boolean withoutTime = exchange.header(HttpHeaders.IF_MATCH) != null
                && exchange.header(HttpHeaders.IF_UNMODIFIED_SINCE) != null;
        ResponseEntity.BodyBuilder entity = ResponseEntity.status(answer.status);
        headers.forEach((name, values) -> {
            if (!(withoutTime && name.equals(HttpHeaders.LAST_MODIFIED))) {
                entity.header(name, values.toArray(String[]::new));
            }
        });
        return entity;
    }

    /** Wraps the body in an {@code InputStreamResource}, to which Spring applies no ranges and adds no length. */
    private static Resource asItIs(FileBody body) {
        return new InputStreamResource(body);
    }
}
