package io.github.resourcestore.autoconfigure.internal.actuate;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjLongConsumer;
import org.springframework.context.ApplicationContext;

/** Counts the bytes that one store reads and writes. */
public final class ByteCounters implements ObjLongConsumer<String> {

    private final String store;
    private final LateBean<MeterRegistry> registry;
    private final Map<String, Counter> counters = new ConcurrentHashMap<>();

    public ByteCounters(String store, ApplicationContext context) {
        this.store = store;
        this.registry = new LateBean<>(context, MeterRegistry.class);
    }

    @Override
    public void accept(String operation, long bytes) {
        MeterRegistry meters = registry.get();
        if (meters != null) {
            counters.computeIfAbsent(operation, key -> register(key, meters)).increment((double) bytes);
        }
    }

    private Counter register(String operation, MeterRegistry meters) {
        return Counter.builder("resource.store.bytes")
                .description("Bytes read from and written to a store")
                .baseUnit("bytes")
                .tags("store", store, "operation", operation)
                .register(meters);
    }
}
