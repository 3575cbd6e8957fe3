package io.github.resourcestore.autoconfigure.internal.webflux;

import io.github.resourcestore.internal.download.DownloadPlan;
import io.github.resourcestore.internal.download.Exchange;
import io.github.resourcestore.internal.download.FileBody;
import io.github.resourcestore.internal.download.FileResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.Executors;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SynchronousSink;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Handles the conditional and range headers of a download, since {@code ResourceResponses} cannot see the request in
 * WebFlux. Spring itself would ignore {@code If-Match}, and read a file from its start to get to a range. All other
 * results are left to Spring.
 */
final class FileResultHandler implements HandlerResultHandler, Ordered, DisposableBean {
    private static final int BUFFER = 32 * 1024;

    private static final int READ_AHEAD = 8;

    private final ObjectProvider<ResponseEntityResultHandler> springs;

    /**
     * Runs the blocking reads, on an unbounded pool that shrinks to nothing when idle. On a bounded pool, downloads
     * that wait for a connection to the storage could take all threads from the downloads that hold the connections.
     */
    private final Scheduler readers;

    FileResultHandler(ObjectProvider<ResponseEntityResultHandler> springs) {
        this.springs = springs;
        CustomizableThreadFactory threads = new CustomizableThreadFactory("resource-store-download-");
        threads.setDaemon(true);
        this.readers = Schedulers.fromExecutorService(Executors.newCachedThreadPool(threads), "resource-store");
    }

    /** Runs just before Spring's {@link ResponseEntityResultHandler}. */
    @Override
    public int getOrder() {
        return -1;
    }

    /**
     * Accepts a file, and any asynchronous result that might hold a file. What such a result holds is known only when
     * it arrives, and {@link #handleResult} then passes anything else on to Spring.
     */
    @Override
    public boolean supports(HandlerResult result) {
        Object value = result.getReturnValue();
        return isFile(value) || (!(value instanceof ResponseEntity) && adapterOfEntity(result) != null);
    }

    private static boolean isFile(@Nullable Object value) {
        return value instanceof ResponseEntity<?> entity
                && entity.getStatusCode().value() == 200
                && entity.getBody() instanceof FileBody;
    }

    /** Returns the adapter of an asynchronous result with a single entity that might hold a file, or else null. */
    private @Nullable ReactiveAdapter adapterOfEntity(HandlerResult result) {
        boolean mayHoldAFile = result.getReturnValue() != null
                && ResponseEntity.class.isAssignableFrom(entityTypeOf(result).toClass())
                && entityTypeOf(result).getGeneric().toClass().isAssignableFrom(FileBody.class);
        ResponseEntityResultHandler spring = mayHoldAFile ? springs.getIfUnique() : null;
        ReactiveAdapter adapter =
                spring == null ? null : spring.getAdapterRegistry().getAdapter(null, result.getReturnValue());
        return adapter == null || adapter.isMultiValue() ? null : adapter;
    }

    /**
     * Returns the declared type of the entity. A Kotlin suspending function declares the entity itself, although it
     * returns a {@code Mono}.
     */
    private static ResolvableType entityTypeOf(HandlerResult result) {
        ResolvableType declared = result.getReturnType();
        return ResponseEntity.class.isAssignableFrom(declared.toClass()) ? declared : declared.getGeneric();
    }

    @Override
    public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult result) {
        Object value = Objects.requireNonNull(result.getReturnValue());
        if (isFile(value)) {
            return send((ResponseEntity<?>) value, exchange);
        }
        return Mono.from(Objects.requireNonNull(adapterOfEntity(result)).toPublisher(value))
                .flatMap(arrived -> isFile(arrived)
                        ? send((ResponseEntity<?>) arrived, exchange)
                        : springs.getObject()
                                .handleResult(
                                        exchange,
                                        new HandlerResult(
                                                result.getHandler(),
                                                Mono.just(arrived),
                                                result.getReturnTypeSource(),
                                                result.getBindingContext())));
    }

    private Mono<Void> send(ResponseEntity<?> entity, ServerWebExchange exchange) {
        FileBody file = (FileBody) Objects.requireNonNull(entity.getBody());
        Exchange request = new ReactiveExchange(exchange);
        DownloadPlan plan = DownloadPlan.of(file.version().file(), request.method(), request::header);
        FileResponse answer = FileResponse.of(plan, request, file.version(), entity::getHeaders);
        ServerHttpResponse response = exchange.getResponse();
        response.setStatusCode(HttpStatusCode.valueOf(plan.answer().status));
        answer.headers().forEach(response.getHeaders()::put);
        FileBody body = answer.body();
        if (body != null) {
            response.getHeaders().setContentLength(body.contentLength());
        }
        if (body == null || exchange.getRequest().getMethod().equals(HttpMethod.HEAD)) {
            return response.setComplete();
        }
        Flux<byte[]> content =
                Flux.using(body::getInputStream, in -> Flux.generate(sink -> read(in, sink)), FileResultHandler::close);
        // The server asks for one piece at first. Reading ahead spares a small file the further changes of thread.
        return response.writeWith(
                content.subscribeOn(readers).limitRate(READ_AHEAD).map(response.bufferFactory()::wrap));
    }

    private static void read(InputStream in, SynchronousSink<byte[]> sink) {
        try {
            byte[] buffer = new byte[BUFFER];
            int count = in.readNBytes(buffer, 0, BUFFER);
            if (count > 0) {
                sink.next(count == BUFFER ? buffer : Arrays.copyOf(buffer, count));
            }
            if (count < BUFFER) {
                sink.complete();
            }
        } catch (IOException ex) {
            sink.error(ex);
        }
    }

    private static void close(InputStream in) {
        try {
            in.close();
        } catch (IOException ex) {
            LogFactory.getLog(FileResultHandler.class).debug("Could not close a file after its download", ex);
        }
    }

    @Override
    public void destroy() {
        readers.dispose();
    }
}
