package io.github.resourcestore.autoconfigure.internal.protocol;

import io.github.resourcestore.autoconfigure.internal.StoreConfigurationException;
import java.beans.PropertyEditor;
import java.beans.PropertyEditorSupport;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.SimpleTypeConverter;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.support.ResourceEditorRegistrar;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.ApplicationContext;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;

/**
 * Refuses to convert a {@code store:} location to a {@code File} or {@code Path}, which would name a real folder that
 * starts with "store:".
 */
public final class FileValueGuard {

    private FileValueGuard() {}

    /** Guards {@code @Value} and bean definitions. All other text is converted as it is without this guard. */
    static void guard(ConfigurableListableBeanFactory beans, ApplicationContext context) {
        beans.addPropertyEditorRegistrar(registry -> {
            for (Class<?> type : List.of(File.class, Path.class)) {
                if (registry.findCustomEditor(type, null) == null) {
                    registry.registerCustomEditor(type, editor(type, beans, context));
                }
            }
        });
        // Boot's conversion service converts a list of files without asking a property editor.

        if (beans.getConversionService() instanceof ApplicationConversionService own
                && !own.equals(ApplicationConversionService.getSharedInstance())) {
            own.addConverter(new AnnotatedFiles(own));
        }
    }

    /** Guards the binding of {@code @ConfigurationProperties}. */
    public static BindHandler guard(BindHandler parent) {
        return new AbstractBindHandler(parent) {
            @Override
            public @Nullable Object onSuccess(
                    ConfigurationPropertyName name, Bindable<?> target, BindContext context, Object result) {
                Collection<?> values = result instanceof Collection<?> many
                        ? many
                        : result instanceof Object[] array ? Arrays.asList(array) : List.of(result);
                for (Object value : values) {
                    if (value instanceof File || value instanceof Path) {
                        checked(value.toString(), value instanceof File ? File.class : Path.class);
                    }
                }
                return super.onSuccess(name, target, context, result);
            }
        };
    }

    private static String checked(String text, Class<?> type) {
        if (StoreProtocol.isIn(text.strip())) {
            throw new StoreConfigurationException(
                    "'" + text + "' cannot be a " + type.getName() + ", because a store's files need not be on disk.",
                    "Declare it as a Resource, call ResourceStore.withLocalCopy or writeViaLocalFile, or give a real"
                            + " folder, on which a test can mount the store.");
        }
        return text;
    }

    private static PropertyEditor editor(
            Class<?> type, ConfigurableListableBeanFactory beans, ApplicationContext context) {
        return new PropertyEditorSupport() {

            @Override
            public void setAsText(String text) {
                setValue(checked(text, type));
            }

            @Override
            public void setValue(@Nullable Object value) {
                SimpleTypeConverter usual = new SimpleTypeConverter();
                usual.setConversionService(beans.getConversionService());
                new ResourceEditorRegistrar(context, context.getEnvironment()).registerCustomEditors(usual);
                super.setValue(usual.convertIfNecessary(value, type));
            }
        };
    }

    /**
     * Checks a text that becomes a {@code File}. It matches only targets with {@code @Value}, so it can pass the text
     * back to the service without being called again.
     */
    private record AnnotatedFiles(ConversionService service) implements ConditionalGenericConverter {

        @Override
        public Set<ConvertiblePair> getConvertibleTypes() {
            return Set.of(new ConvertiblePair(String.class, File.class));
        }

        @Override
        public boolean matches(TypeDescriptor source, TypeDescriptor target) {
            return target.hasAnnotation(Value.class);
        }

        @Override
        public @Nullable Object convert(@Nullable Object text, TypeDescriptor source, TypeDescriptor target) {
            return text == null ? null : service.convert(checked(text.toString(), File.class), File.class);
        }
    }
}
