package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.autoconfigure.internal.actuate.Boot3HealthConfiguration;
import io.github.resourcestore.autoconfigure.internal.actuate.Boot4HealthConfiguration;
import io.github.resourcestore.autoconfigure.internal.link.SigningConfiguration;
import io.github.resourcestore.autoconfigure.internal.properties.SigningProperties;
import io.github.resourcestore.autoconfigure.internal.webflux.WebFluxConfiguration;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Imports only the configurations that can apply. Importing all of them and evaluating their conditions would add to
 * every application's start-up time.
 */
public final class StoreImportSelector implements ImportSelector {
    private final Environment environment;
    private final ClassLoader classLoader;

    StoreImportSelector(Environment environment, ClassLoader classLoader) {
        this.environment = environment;
        this.classLoader = classLoader;
    }

    /**
     * Returns whether a signing secret is set. An empty one is not, so that {@code ${SECRET:}} can leave signing off.
     */
    static boolean hasSecret(Environment environment) {
        try {
            return StringUtils.hasText(environment.getProperty(SigningProperties.SECRET));
        } catch (IllegalArgumentException ex) {
            // The secret holds an unresolved placeholder. Count it as set, so that SigningConfiguration warns of it.
            return true;
        }
    }

    @Override
    public String[] selectImports(AnnotationMetadata metadata) {
        List<String> parts = new ArrayList<>();
        if (hasSecret(environment)) {
            parts.add(SigningConfiguration.class.getName());
        }
        if (hasHealth("org.springframework.boot.actuate.health")) {
            parts.add(Boot3HealthConfiguration.class.getName());
        }
        if (hasHealth("org.springframework.boot.health.contributor")) {
            parts.add(Boot4HealthConfiguration.class.getName());
        }
        if (ClassUtils.isPresent("org.springframework.web.reactive.DispatcherHandler", classLoader)) {
            parts.add(WebFluxConfiguration.class.getName());
        }
        return parts.toArray(new String[0]);
    }

    /**
     * Returns whether the health indicator is enabled and its API is in the given package. It reads Actuator's
     * properties itself, because the annotation for them is in different packages in Spring Boot 3 and 4.
     */
    private boolean hasHealth(String inPackage) {
        boolean byDefault = environment.getProperty("management.health.defaults.enabled", Boolean.class, true);
        return environment.getProperty("management.health.resource-store.enabled", Boolean.class, byDefault)
                && ClassUtils.isPresent(inPackage + ".HealthIndicator", classLoader);
    }
}
