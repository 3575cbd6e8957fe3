package io.github.resourcestore.autoconfigure;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ObjLongConsumer;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;

/** Counts the bytes that one store reads and writes. */
final class ByteCounters implements ObjLongConsumer<String> {

    private final String store;
    private final ObjectProvider<MeterRegistry> registry;
    private final Map<String, Optional<Counter>> counters = new ConcurrentHashMap<>();

    ByteCounters(String store, BeanFactory beans) {
        this.store = store;
        this.registry = beans.getBeanProvider(MeterRegistry.class);
    }

    @Override
    public void accept(String operation, long bytes) {
        Optional<Counter> counter = counters.get(operation);
        if (counter == null) {
            // Outside computeIfAbsent: creating the registry may run code that uses this store.
            counter = Optional.ofNullable(registry.getIfUnique())
                    .map(meters -> Counter.builder("resource.store.bytes")
                            .description("Bytes read from and written to a store")
                            .baseUnit("bytes")
                            .tags("store", store, "operation", operation)
                            .register(meters));
            counters.put(operation, counter);
        }
        counter.ifPresent(present -> present.increment((double) bytes));
    }
}
