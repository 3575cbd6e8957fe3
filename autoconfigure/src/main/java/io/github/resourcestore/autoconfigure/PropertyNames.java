package io.github.resourcestore.autoconfigure;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Refuses misspelt properties, which would otherwise send files to the default folder or leave a store writable. */
final class PropertyNames {

    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of(ResourceStoreProperties.PREFIX);
    private static final ConfigurationPropertyName STORES = ROOT.append("stores");
    private static final List<String> ROOT_KEYS = keysOf(ResourceStoreProperties.class);
    private static final List<String> STORE_KEYS = keysOf(ResourceStoreProperties.Store.class);

    private PropertyNames() {}

    private static List<String> keysOf(Class<? extends Record> type) {
        return Stream.of(type.getRecordComponents())
                .map(component -> DataObjectPropertyName.toDashedForm(component.getName()))
                .toList();
    }

    static void check(Environment environment) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            // Platforms add environment variables of their own, such as RESOURCE_STORE_PORT for a service of that name.
            if (source instanceof IterableConfigurationPropertySource names
                    && !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource)) {
                for (ConfigurationPropertyName name : names) {
                    if (ROOT.isAncestorOf(name)) {
                        check(name, source);
                    }
                }
            }
        }
    }

    /** Groups other than {@code stores} belong to whoever adds a scheme. No value is shown, as it may be a secret. */
    private static void check(ConfigurationPropertyName name, ConfigurationPropertySource source) {
        if (STORES.isAncestorOf(name)) {
            if (name.getNumberOfElements() != 4 || !endsWithOneOf(name, STORE_KEYS)) {
                throw unknown(name, STORES + ".<name>", STORE_KEYS);
            }
        } else if (ROOT.isParentOf(name) && !endsWithOneOf(name, ROOT_KEYS) && !isEmptyGroup(name, source)) {
            throw unknown(name, ROOT.toString(), ROOT_KEYS);
        }
    }

    private static boolean endsWithOneOf(ConfigurationPropertyName name, List<String> keys) {
        return keys.stream().anyMatch(key -> name.getParent().append(key).equals(name));
    }

    /** YAML gives a heading with nothing below it an empty value. */
    private static boolean isEmptyGroup(ConfigurationPropertyName name, ConfigurationPropertySource source) {
        ConfigurationProperty property = source.getConfigurationProperty(name);
        return property == null || "".equals(property.getValue());
    }

    private static StoreConfigurationException unknown(
            ConfigurationPropertyName name, String group, List<String> keys) {
        return new StoreConfigurationException(
                name + " is not a known property.",
                "Correct or remove it. The keys under " + group + " are " + String.join(", ", keys) + ".",
                null);
    }
}
