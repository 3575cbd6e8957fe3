package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.internal.mount.MountDeclaration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.ResourceLoader;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.support.TestPropertySourceUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * The properties of a test class as far as they can be known before its context starts: those of the test, the system
 * and the application's configuration files. No {@code @DynamicPropertySource} method is run, since it may need a
 * container.
 */
final class EarlyEnvironment {

    private static final Log logger = LogFactory.getLog(EarlyEnvironment.class);

    private final Supplier<Environment> environment;

    EarlyEnvironment(Class<?> testClass) {
        this.environment = SingletonSupplier.of(() -> load(testClass));
    }

    private static Environment load(Class<?> testClass) {
        StandardEnvironment environment = new StandardEnvironment();
        try {
            MergedContextConfiguration merged =
                    BootstrapUtils.resolveTestContextBootstrapper(testClass).buildMergedContextConfiguration();
            ResourceLoader loader = new DefaultResourceLoader();
            environment.setActiveProfiles(merged.getActiveProfiles());
            TestPropertySourceUtils.addPropertySourcesToEnvironment(
                    environment, loader, merged.getPropertySourceDescriptors());
            TestPropertySourceUtils.addInlinedPropertiesToEnvironment(
                    environment, merged.getPropertySourceProperties());
            ConfigurationPropertySources.attach(environment);
            ConfigDataEnvironmentPostProcessor.applyTo(environment);
        } catch (RuntimeException ex) {
            logger.debug(
                    "Some properties of " + testClass.getName() + " will be known only when its context starts", ex);
        }
        return environment;
    }

    /**
     * Returns the mounts that can be resolved already. If one that is left out is a real mistake, the context reports
     * it when it starts.
     */
    List<MountDeclaration> mountsOf(StoreSetUp setUp) {
        List<MountDeclaration> mounts = new ArrayList<>();
        for (String text : setUp.mounts()) {
            try {
                // The stores' names are not known yet either, so accept any.
                mounts.addAll(
                        MountDeclaration.parse(text, MountDeclaration.storeOf(text, name -> true), this::resolve));
            } catch (RuntimeException ex) {
                logger.debug("The mount \"" + text + "\" will be known only when its context starts", ex);
            }
        }
        return mounts;
    }

    private String resolve(String text) {
        return text.contains("${") ? environment.get().resolveRequiredPlaceholders(text) : text;
    }
}
