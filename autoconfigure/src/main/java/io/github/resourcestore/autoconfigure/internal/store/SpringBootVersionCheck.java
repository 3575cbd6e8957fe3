package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.SpringBootVersion;
import org.springframework.util.ClassUtils;

/**
 * Fails with a message that names the oldest Spring Boot a feature works on, instead of a {@code NoSuchMethodError}.
 */
public final class SpringBootVersionCheck {
    private SpringBootVersionCheck() {}

    public static void require(String feature) {
        if (!ClassUtils.hasMethod(BeanDefinition.class, "isFallback")) {
            throw new StoreConfigurationException(
                    feature + " needs Spring Boot 3.4 or later, and this is " + SpringBootVersion.getVersion() + ".",
                    "Upgrade Spring Boot.");
        }
    }
}
