package io.github.resourcestore.test;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.store.StoreInjection;
import java.lang.reflect.Parameter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.ParameterResolutionDelegate;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.util.ClassUtils;

/**
 * Finds the context's store for {@link ResourceStoreExtension} on a Spring test, where no bean would use a fresh store.
 */
final class SpringStores {

    private SpringStores() {}

    private static boolean isSpringTest(ExtensionContext context) {
        return MergedAnnotations.search(MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .withEnclosingClasses(ClassUtils::isInnerClass)
                .from(context.getRequiredTestClass())
                .stream(ExtendWith.class)
                .flatMap(extension -> Stream.of(extension.getClassArray("value")))
                .anyMatch(SpringExtension.class::isAssignableFrom);
    }

    /** Whether Spring resolves the parameter itself. */
    static boolean isAutowired(ParameterContext parameter, ExtensionContext context) {
        return (ParameterResolutionDelegate.isAutowirable(parameter.getParameter(), parameter.getIndex())
                        || parameter.getDeclaringExecutable().isAnnotationPresent(Autowired.class))
                && isSpringTest(context);
    }

    /**
     * Returns the store bean that a parameter is named after, or else the primary store for the first store parameter.
     * Empty if a fresh store will do.
     *
     * @param ordinal how many store parameters come before this one
     */
    static Optional<CapturingResourceStore> find(Parameter parameter, long ordinal, ExtensionContext context) {
        if (!isSpringTest(context)) {
            return Optional.empty();
        }
        ApplicationContext beans = SpringExtension.getApplicationContext(context);
        List<String> names = List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, ResourceStore.class));
        Optional<String> named = names.stream()
                .filter(name -> StoreInjection.isNamedAfter(parameter.getName(), name))
                .findFirst();
        if (named.isEmpty() && (names.isEmpty() || (names.size() == 1 && ordinal > 0))) {
            return Optional.empty();
        }
        if (named.isEmpty() && ordinal > 0) {
            throw new ParameterResolutionException("Cannot tell which of the stores " + names + " the parameter '"
                    + parameter.getName() + "' means. Give it a @Qualifier");
        }
        Object bean = named.isPresent() ? beans.getBean(named.get()) : beans.getBean(ResourceStore.class);
        if (bean instanceof CapturingResourceStore store) {
            return Optional.of(store);
        }
        throw new ParameterResolutionException("This is a Spring test, and its beans use " + bean
                + ", which captures nothing. Add @AutoConfigureTestResourceStore to the test class");
    }
}
