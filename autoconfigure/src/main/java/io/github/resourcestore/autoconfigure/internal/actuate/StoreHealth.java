package io.github.resourcestore.autoconfigure.internal.actuate;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.DefaultResourceStore;
import java.util.Map;

/** The health of one store, in a form that both Spring Boot 3 and 4 can report. */
record StoreHealth(String status, Map<String, String> details) {

    static StoreHealth of(ResourceStore store) {
        try {
            if (store instanceof DefaultResourceStore checkable) {
                checkable.checkAvailable();
            } else {
                store.exists("availability-probe");
            }
            return new StoreHealth("UP", Map.of("store", store.toString()));
        } catch (RuntimeException ex) {
            return new StoreHealth("DOWN", Map.of("store", store.toString(), "error", String.valueOf(ex.getMessage())));
        }
    }
}
