package io.github.resourcestore.autoconfigure.internal.protocol;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.springframework.boot.context.config.ConfigDataLocation;
import org.springframework.boot.context.config.ConfigDataLocationResolver;
import org.springframework.boot.context.config.ConfigDataLocationResolverContext;
import org.springframework.boot.context.config.ConfigDataResource;
import org.springframework.boot.logging.DeferredLogFactory;

/**
 * Refuses a {@code store:} location in {@code spring.config.import} and similar properties, which are read before any
 * store exists. A location marked {@code optional:} is skipped with a warning.
 */
final class UnservedConfigData implements ConfigDataLocationResolver<ConfigDataResource> {

    private final Log logger;
    private final Set<String> warned = new HashSet<>();

    UnservedConfigData(DeferredLogFactory logs) {
        this.logger = logs.getLog(UnservedConfigData.class);
    }

    /**
     * Claims a location only in order to refuse it. An optional {@code store:} part is left to Spring Boot, which finds
     * nothing there and still reads the location's other parts.
     */
    @Override
    public boolean isResolvable(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
        List<ConfigDataLocation> unserved = Stream.of(location.split())
                .filter(part -> StoreProtocol.isIn(part.getValue()))
                .toList();
        if (!location.isOptional() && !unserved.stream().allMatch(ConfigDataLocation::isOptional)) {
            return true;
        }
        unserved.stream()
                .map(ConfigDataLocation::getValue)
                .filter(warned::add)
                .forEach(part -> logger.warn(
                        "Skipped: " + UnservedLocationResolver.refusal(part).getMessage()));
        return false;
    }

    @Override
    public List<ConfigDataResource> resolve(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
        throw UnservedLocationResolver.refusal(location.getValue());
    }
}
