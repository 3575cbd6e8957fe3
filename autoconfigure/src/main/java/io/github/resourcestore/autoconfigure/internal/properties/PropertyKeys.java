package io.github.resourcestore.autoconfigure.internal.properties;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Knows the keys of one group of properties, and refuses a misspelt key. Errors never show a value, as it may be a
 * secret.
 */
public final class PropertyKeys {
    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("resource-store");

    private final List<String> keys = new ArrayList<>();
    private final List<String> lists = new ArrayList<>();

    /**
     * Collects the keys of a group.
     *
     * @param type the record whose components are the keys
     * @param groups the names of nested groups, to list in errors
     */
    public PropertyKeys(Class<? extends Record> type, String... groups) {
        for (RecordComponent component : type.getRecordComponents()) {
            String key = DataObjectPropertyName.toDashedForm(component.getName());
            keys.add(key);
            if (component.getType() == List.class) {
                lists.add(key);
            }
        }
        keys.addAll(List.of(groups));
    }

    /** Keeps what a native image needs to read the keys of such records. */
    public static void registerHints(RuntimeHints hints, Class<?>... types) {
        for (Class<?> type : types) {
            hints.reflection()
                    .registerType(
                            type,
                            MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                            MemberCategory.INVOKE_DECLARED_METHODS,
                            MemberCategory.INVOKE_PUBLIC_METHODS);
        }
    }

    /** Returns the properties below {@code resource-store} that are set, except by environment variables. */
    public static List<ConfigurationProperty> writtenIn(Environment environment) {
        List<ConfigurationProperty> written = new ArrayList<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            // Platforms add environment variables of their own, such as RESOURCE_STORE_PORT for a service of that name.
            if (source instanceof IterableConfigurationPropertySource names
                    && !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource)) {
                for (ConfigurationPropertyName name : names) {
                    if (ROOT.isAncestorOf(name)) {
                        ConfigurationProperty property = source.getConfigurationProperty(name);
                        written.add(property != null ? property : new ConfigurationProperty(name, "", null));
                    }
                }
            }
        }
        return written;
    }

    /**
     * Returns whether the name's elements from {@code index} on start with these words. {@code *} matches any element.
     */
    public static boolean continuesWith(ConfigurationPropertyName name, int index, String... words) {
        for (int i = 0; i < words.length; i++) {
            if (index + i >= name.getNumberOfElements()) {
                return false;
            }
            String element = name.getElement(index + i, ConfigurationPropertyName.Form.UNIFORM);
            if (!words[i].equals("*") && !element.equals(words[i].replace("-", ""))) {
                return false;
            }
        }
        return true;
    }

    /**
     * Refuses a property name unless it ends with a known key, or with a list's key and an index.
     *
     * @param groupLength how many elements of the name come before the key
     */
    public void check(ConfigurationPropertyName name, int groupLength) {
        int length = name.getNumberOfElements();
        boolean indexed = length == groupLength + 2 && name.isNumericIndex(length - 1);
        List<String> allowed = length == groupLength + 1 ? keys : indexed ? lists : List.of();
        if (allowed.stream().noneMatch(key -> continuesWith(name, groupLength, key))) {
            boolean named = groupLength >= 3 && continuesWith(name, 1, "stores");
            String group = named
                    ? ROOT + ".stores.<name>"
                            + (groupLength > 3 ? "." + name.getElement(3, ConfigurationPropertyName.Form.DASHED) : "")
                    : name.chop(groupLength).toString();
            throw new StoreConfigurationException(
                    name + " is not a known property.",
                    "Correct or remove it. The keys under " + group + " are " + String.join(", ", keys) + ".");
        }
    }
}
