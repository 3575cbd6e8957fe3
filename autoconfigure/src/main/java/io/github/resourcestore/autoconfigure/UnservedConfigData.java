package io.github.resourcestore.autoconfigure;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.context.config.ConfigDataLocation;
import org.springframework.boot.context.config.ConfigDataLocationResolver;
import org.springframework.boot.context.config.ConfigDataLocationResolverContext;
import org.springframework.boot.context.config.ConfigDataResource;

/** Refuses {@code store:} in {@code spring.config.import} and its kin, even as {@code optional:}. */
final class UnservedConfigData implements ConfigDataLocationResolver<ConfigDataResource> {

    @Override
    public boolean isResolvable(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
        return Stream.of(location.split()).anyMatch(part -> StoreProtocol.isIn(part.getValue()));
    }

    @Override
    public List<ConfigDataResource> resolve(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
        throw UnservedLocations.refusal(location.getValue());
    }
}
