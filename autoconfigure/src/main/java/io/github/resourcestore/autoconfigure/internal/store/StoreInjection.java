package io.github.resourcestore.autoconfigure.internal.store;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.internal.StoreNames;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * A field or parameter that Spring fills with a store.
 *
 * @param element the field or the parameter
 * @param member the field, or the method or constructor that has the parameter
 */
public record StoreInjection(AnnotatedElement element, Member member, String name, ResolvableType type) {

    private static final List<String> INJECTING = List.of(Autowired.class.getName(), "jakarta.inject.Inject");
    private static final List<String> QUALIFYING =
            List.of(Qualifier.class.getName(), Value.class.getName(), "jakarta.inject.Qualifier");

    /** Returns the store fields and parameters that have {@code @Autowired} or {@code @Inject}, inherited ones too. */
    public static List<StoreInjection> annotatedIn(Class<?> type) {
        List<StoreInjection> found = new ArrayList<>();
        ReflectionUtils.doWithFields(
                type,
                field -> found.add(new StoreInjection(field, field, field.getName(), ResolvableType.forField(field))));
        Stream.of(type.getDeclaredConstructors()).forEach(constructor -> found.addAll(parametersOf(constructor)));
        ReflectionUtils.doWithMethods(
                type, method -> found.addAll(parametersOf(method)), ReflectionUtils.USER_DECLARED_METHODS);
        return found.stream()
                .filter(point -> point.isStore() && point.has(INJECTING))
                .toList();
    }

    /** The parameters that take a store, whether or not they are annotated. */
    public static List<StoreInjection> parametersOf(Executable executable) {
        return Stream.of(executable.getParameters())
                .map(parameter -> new StoreInjection(
                        parameter,
                        executable,
                        parameter.getName(),
                        ResolvableType.forType(parameter.getParameterizedType())))
                .filter(StoreInjection::isStore)
                .toList();
    }

    private boolean isStore() {
        Class<?> declared = type.toClass();
        boolean wrapped = declared == Optional.class || ObjectFactory.class.isAssignableFrom(declared);
        return ResourceStore.class.isAssignableFrom(wrapped ? type.getGeneric().toClass() : declared);
    }

    /** Returns whether the field or parameter, or its method or constructor, has any of these annotations. */
    private boolean has(List<String> annotations) {
        return Stream.of(element, (AnnotatedElement) member)
                .map(MergedAnnotations::from)
                .anyMatch(present -> annotations.stream().anyMatch(present::isPresent));
    }

    /** Returns whether the injection succeeds even if there is no store bean. */
    public boolean isOptional() {
        Autowired autowired = element.getAnnotation(Autowired.class);
        return (autowired != null && !autowired.required()) || !ResourceStore.class.isAssignableFrom(type.toClass());
    }

    /**
     * Returns a warning if this field or parameter is named after one store but gets another. That happens because
     * Spring prefers a primary bean to a matching name.
     */
    public Optional<String> mistake(ConfigurableListableBeanFactory beans) {
        Optional<String> meant = storeNames(beans).stream()
                .filter(store -> isNamedAfter(name, store) && !StoreNames.isDefault(store))
                .findFirst();
        if (meant.isEmpty() || isQualified()) {
            return Optional.empty();
        }
        try {
            String given = beans.resolveNamedBean(ResourceStore.class).getBeanName();
            return isNamedAfter(name, given)
                    ? Optional.empty()
                    : Optional.of(this + " gets the store '" + given + "', not the store '" + meant.get()
                            + "' that it is named after. Add @Qualifier(\"" + meant.get() + "\"), or rename it.");
        } catch (NoSuchBeanDefinitionException ex) {
            // No store is preferred, so Spring goes by the name, or fails.
            return Optional.empty();
        }
    }

    static List<String> storeNames(ListableBeanFactory beans) {
        return List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, ResourceStore.class, true, false));
    }

    /**
     * Returns whether a qualifier selects the store. A qualifier on the method counts only for a setter: on a
     * {@code @Bean} method, it qualifies the bean that is created.
     */
    private boolean isQualified() {
        boolean setter = member instanceof Method method && method.getReturnType() == void.class;
        return setter ? has(QUALIFYING) : QUALIFYING.stream().anyMatch(MergedAnnotations.from(element)::isPresent);
    }

    /**
     * Returns whether a variable is named after a store, such as {@code inbox} or {@code inboxStore} for the store
     * {@code inbox}, and {@code coldData} for {@code cold-data}.
     */
    public static boolean isNamedAfter(String variable, String store) {
        String plain = store.replaceAll("[-_.]", "");
        return variable.equalsIgnoreCase(plain) || variable.equalsIgnoreCase(plain + "Store");
    }

    @Override
    public String toString() {
        String owner = member.getDeclaringClass().getName();
        return element instanceof Field
                ? "The field '" + name + "' of " + owner
                : "The parameter '" + name + "' of "
                        + (member instanceof Method ? owner + "." + member.getName() : "the constructor of " + owner);
    }
}
