package io.github.resourcestore.web;

import io.github.resourcestore.internal.download.DownloadPlan;
import io.github.resourcestore.internal.download.DownloadPlan.Answer;
import io.github.resourcestore.internal.download.FileBody;
import io.github.resourcestore.internal.download.FileResponse;
import io.github.resourcestore.internal.download.FileVersion;
import io.github.resourcestore.internal.download.ServletExchange;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;

/**
 * Turns a {@code FileResponse} into the entity that makes Spring MVC send exactly that response. Spring evaluates the
 * request's conditions and ranges again, and must find nothing to change. Outside Spring MVC, the entity is the one for
 * a plain GET.
 */
final class ServletEntity {
    private ServletEntity() {}

    static ResponseEntity<Resource> of(FileVersion version, Supplier<HttpHeaders> fileHeaders) {
        ServletExchange exchange = ServletExchange.CURRENT;
        DownloadPlan plan = DownloadPlan.of(version.file(), exchange.method(), exchange::header);
        boolean head = exchange.method().equals("HEAD");
        boolean tooLong = exchange.refusesLength(version.file().size());
        boolean springAgrees = plan.answer() == Answer.PARTS
                || (plan.answer() == Answer.WHOLE && exchange.header(HttpHeaders.RANGE) == null);
        if (springAgrees && !head && !tooLong) {
            // Spring cuts the ranges, so that they stay right if the caller puts the body into an entity of its own.
            HttpHeaders headers = fileHeaders.get();
            return entity(Answer.WHOLE, headers, FileBody.whole(version, exchange, headers, plan.parts()));
        }
        FileResponse response = FileResponse.of(plan, exchange, version, fileHeaders);
        FileBody body = response.body();
        if (body != null && tooLong) {
            exchange.setContentLength(body.contentLength());
        } else if (body != null) {
            response.headers().setContentLength(body.contentLength());
        }
        // Spring neither cuts nor measures an InputStreamResource.
        return entity(plan.answer(), response.headers(), body == null || head ? null : new InputStreamResource(body));
    }

    private static ResponseEntity<Resource> entity(Answer answer, HttpHeaders headers, @Nullable Resource body) {
        ServletExchange exchange = ServletExchange.CURRENT;
        // HTTP ignores the date beside an If-Match. Spring does not, unless there is no time to compare it with.
        boolean withoutTime = exchange.header(HttpHeaders.IF_MATCH) != null
                && exchange.header(HttpHeaders.IF_UNMODIFIED_SINCE) != null;
        return ResponseEntity.status(answer.status)
                .headers(own -> headers.forEach((name, values) -> {
                    if (!(withoutTime && name.equals(HttpHeaders.LAST_MODIFIED))) {
                        own.put(name, values);
                    }
                }))
                .body(body);
    }
}
