package io.github.resourcestore.autoconfigure.internal.properties;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.Environment;

/** Refuses misspelt properties, which would otherwise send files to the default folder or leave a store writable. */
public final class PropertyNameCheck {
    private PropertyNameCheck() {}

    /**
     * Checks the names of the {@code resource-store} properties. The keys below {@code s3}, and below other unknown
     * top-level groups, are left to whoever adds a scheme.
     */
    public static void check(Environment environment) {
        PropertyKeys ofAll = new PropertyKeys(ResourceStoreProperties.class, "s3.*", "signing.*");
        PropertyKeys ofOne = new PropertyKeys(StoreProperties.class, "s3.*");
        for (ConfigurationProperty property : PropertyKeys.writtenIn(environment)) {
            ConfigurationPropertyName name = property.getName();
            // YAML gives a heading with nothing below it an empty value.
            boolean heading = "".equals(property.getValue());
            if (PropertyKeys.continuesWith(name, 1, "stores", "*")) {
                if (!PropertyKeys.continuesWith(name, 3, "s3") || (name.getNumberOfElements() == 4 && !heading)) {
                    ofOne.check(name, 3);
                }
            } else if (PropertyKeys.continuesWith(name, 1, "signing", "*")) {
                warnOfUnknownSigningKey(name);
            } else if (name.getNumberOfElements() == 2 && !heading) {
                ofAll.check(name, 1);
            }
        }
    }

    /**
     * Only warns: an application may use this group for properties of its own, and a misspelt key here loses no file.
     */
    private static void warnOfUnknownSigningKey(ConfigurationPropertyName name) {
        try {
            new PropertyKeys(SigningProperties.class).check(name, 2);
        } catch (StoreConfigurationException ex) {
            LogFactory.getLog(PropertyNameCheck.class).warn(ex.getMessage());
        }
    }
}
