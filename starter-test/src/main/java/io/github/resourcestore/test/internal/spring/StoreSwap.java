package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.store.SpringBootVersionCheck;
import io.github.resourcestore.internal.StoreNames;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.internal.mount.MountDeclaration;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.ConstructorArgumentValues;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.test.context.TestComponent;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

/**
 * Replaces each store's bean definition with one for a capturing store. It runs after configuration classes are read
 * and before Mockito's bean overrides are applied, which is why those win.
 */
public final class StoreSwap implements BeanDefinitionRegistryPostProcessor, EnvironmentAware {

    private @Nullable Environment environment;

    @Override
    public void setEnvironment(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {

        for (String name : beans.getBeanNamesForType(CapturingResourceStore.class, true, false)) {
            if (beans.containsBeanDefinition(name)) {
                // Force a class-based proxy, as for an aspect: a test could not inject a JDK proxy by the store's
                // class.
                beans.getBeanDefinition(name).setAttribute(AutoProxyUtils.PRESERVE_TARGET_CLASS_ATTRIBUTE, true);
            }
        }
        TestStores.prepare(beans, Objects.requireNonNull(environment));
    }

    @Override
    public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
        if (AotDetector.useGeneratedArtifacts()) {
            return;
        }
        SpringBootVersionCheck.require("The test store");
        ConfigurableListableBeanFactory beans = (ConfigurableListableBeanFactory) registry;
        StoreSetUp setUp =
                beans.getSingleton(StoreSetUp.BEAN_NAME) instanceof StoreSetUp given ? given : StoreSetUp.NONE;
        ConfiguredStore configured = ConfiguredStore.bind(Objects.requireNonNull(environment));
        if (configured.enabled()
                && BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, ResourceStore.class, true, false).length
                        == 0) {
            // A plain Spring test, with no auto-configuration.
            String name =
                    registry.isBeanNameInUse(StoreNames.DEFAULT) ? StoreNames.DEFAULT_IF_TAKEN : StoreNames.DEFAULT;
            registry.registerBeanDefinition(name, new RootBeanDefinition(ResourceStore.class));
        }
        Map<String, RootBeanDefinition> originals = new LinkedHashMap<>();
        for (String name : beans.getBeanNamesForType(ResourceStore.class, true, false)) {
            if (registry.containsBeanDefinition(name)
                    && !ScopedProxyUtils.isScopedTarget(name)
                    && !isKept(beans, name, setUp.testCode())) {
                originals.put(name, (RootBeanDefinition) beans.getMergedBeanDefinition(name));
            }
        }
        Map<String, List<String>> seeds = assign("seed", setUp.seeds(), StoreSetUp::storeOfSeed, originals);
        Map<String, List<String>> mounts = assign(
                "mount", setUp.mounts(), text -> MountDeclaration.storeOf(text, originals::containsKey), originals);
        originals.forEach((name, original) -> {
            RootBeanDefinition replacement = replacementFor(original, beans.getType(name, false));
            ConstructorArgumentValues arguments = replacement.getConstructorArgumentValues();
            arguments.addIndexedArgumentValue(0, name);
            arguments.addIndexedArgumentValue(1, prefixOf(name, original, configured));
            arguments.addIndexedArgumentValue(2, seeds.getOrDefault(name, List.of()));
            arguments.addIndexedArgumentValue(3, mounts.getOrDefault(name, List.of()));
            registry.removeBeanDefinition(name);
            registry.registerBeanDefinition(name, replacement);
            if (registry.containsBeanDefinition(ScopedProxyUtils.getTargetBeanName(name))) {
                registry.removeBeanDefinition(ScopedProxyUtils.getTargetBeanName(name));
            }
        });
    }

    /** Whether a bean is left unswapped: a capturing store is, and in a slice so is any that test code declares. */
    private static boolean isKept(ConfigurableListableBeanFactory beans, String name, @Nullable String testCode) {
        Class<?> type = beans.getType(name, false);
        if (type == CapturingResourceStore.class) {
            return true;
        }
        Method factoryMethod = ((RootBeanDefinition) beans.getMergedBeanDefinition(name)).getResolvedFactoryMethod();
        Class<?> declaring = factoryMethod != null ? factoryMethod.getDeclaringClass() : type;
        if (testCode == null
                || declaring == null
                || AnnotatedElementUtils.hasAnnotation(declaring, SpringBootConfiguration.class)) {
            return false;
        }
        return AnnotatedElementUtils.hasAnnotation(declaring, TestComponent.class)
                || codeSource(declaring).equals(testCode);
    }

    static String codeSource(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        return source == null ? type.getName() : String.valueOf(source.getLocation());
    }

    private static RootBeanDefinition replacementFor(RootBeanDefinition original, @Nullable Class<?> type) {
        RootBeanDefinition replacement = new RootBeanDefinition(TestStores.class);
        replacement.setUniqueFactoryMethodName("create");
        replacement.setTargetType(CapturingResourceStore.class);
        replacement.setAutowireMode(AbstractBeanDefinition.AUTOWIRE_CONSTRUCTOR);
        replacement.setPrimary(original.isPrimary());
        replacement.setFallback(original.isFallback());
        replacement.setAutowireCandidate(original.isAutowireCandidate());
        replacement.setDefaultCandidate(original.isDefaultCandidate());
        replacement.setLazyInit(false);
        replacement.copyQualifiersFrom(original);
        Method factoryMethod = original.getResolvedFactoryMethod();
        AnnotatedElement declaration = factoryMethod != null ? factoryMethod : type;
        replacement.setQualifiedElement(declaration);
        if (declaration != null) {
            copyQualifiers(declaration, replacement);
        }
        return replacement;
    }

    /**
     * Copies qualifier annotations into the definition itself. Code that is generated ahead of time keeps a
     * definition's qualifiers, but not its annotated element.
     */
    private static void copyQualifiers(AnnotatedElement declaration, RootBeanDefinition replacement) {
        MergedAnnotations.from(declaration).stream()
                .filter(annotation -> annotation.getType().equals(Qualifier.class)
                        || MergedAnnotations.from(annotation.getType()).stream()
                                .anyMatch(meta -> meta.getType().getSimpleName().equals("Qualifier")))
                .forEach(annotation -> {
                    AutowireCandidateQualifier qualifier = new AutowireCandidateQualifier(annotation.getType());
                    annotation.asMap().forEach(qualifier::setAttribute);
                    if (!replacement.hasQualifier(qualifier.getTypeName())) {
                        replacement.addQualifier(qualifier);
                    }
                });
    }

    /**
     * Returns the prefix of the properties that configure a store. It is {@code ""} for an application's own store,
     * whose limits cannot be known without building it.
     */
    private static String prefixOf(String name, RootBeanDefinition original, ConfiguredStore configured) {
        if (configured.stores().containsKey(name) && StoreNames.FACTORY.equals(original.getFactoryBeanName())) {
            return "resource-store.stores." + name;
        }
        return StoreNames.isDefault(name) ? "resource-store" : "";
    }

    /** Groups the values of the {@code seed} or {@code mount} attribute by the bean name of the store each is for. */
    private static Map<String, List<String>> assign(
            String attribute,
            List<String> folders,
            UnaryOperator<String> storeOf,
            Map<String, RootBeanDefinition> stores) {
        Map<String, List<String>> assigned = new HashMap<>();
        for (String folder : folders) {
            String named = storeOf.apply(folder);
            String name = named.isEmpty() ? primary(stores) : named;
            Assert.state(
                    stores.containsKey(name),
                    () -> "The " + attribute + " \"" + folder + "\" has no store to go into. Start it with one of "
                            + stores.keySet() + " and \"=\"");
            assigned.computeIfAbsent(name, key -> new ArrayList<>()).add(folder);
        }
        return assigned;
    }

    /** Returns the name of the store that is injected without a qualifier, or {@code ""} if there is none. */
    private static String primary(Map<String, RootBeanDefinition> stores) {
        List<Predicate<RootBeanDefinition>> tests =
                List.of(RootBeanDefinition::isPrimary, store -> !store.isFallback(), store -> true);
        return tests.stream()
                .map(test -> stores.entrySet().stream()
                        .filter(store -> test.test(store.getValue()))
                        .toList())
                .filter(matches -> matches.size() == 1)
                .map(matches -> matches.get(0).getKey())
                .findFirst()
                .orElse("");
    }
}
