package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.test.autoconfigure.OverrideAutoConfiguration;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.TestContextAnnotationUtils;

/**
 * Brings the test store into annotated tests and into every slice. A slice is recognised by its
 * {@code @OverrideAutoConfiguration}, because the slices' own annotations differ between Boot's major versions.
 */
final class StoreContextCustomizerFactory implements ContextCustomizerFactory {

    @Override
    public ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
        StoreContextCustomizer customizer = customizerFor(testClass);
        return customizer != null
                ? customizer
                : MissingSwap.mayConcern(testClass) ? new MissingSwap() : new RealStoreWarning();
    }

    /** Returns the customizer that swaps a class's stores, or null if the class is neither annotated nor a slice. */
    static @Nullable StoreContextCustomizer customizerFor(Class<?> testClass) {
        AutoConfigureTestResourceStore explicit =
                TestContextAnnotationUtils.findMergedAnnotation(testClass, AutoConfigureTestResourceStore.class);
        OverrideAutoConfiguration override =
                TestContextAnnotationUtils.findMergedAnnotation(testClass, OverrideAutoConfiguration.class);
        ResourceStoreTest ownSlice =
                TestContextAnnotationUtils.findMergedAnnotation(testClass, ResourceStoreTest.class);
        boolean slice = override != null && !override.enabled();
        if (explicit == null && !slice) {
            return null;
        }
        List<Class<?>> properties = ownSlice == null
                ? List.of()
                : Stream.of(ownSlice.value())
                        .filter(SliceBootstrapper::isProperties)
                        .toList();
        return new StoreContextCustomizer(
                new StoreSetUp(
                        explicit == null ? List.of() : List.of(explicit.seed()),
                        Stream.concat(
                                        Stream.ofNullable(explicit).map(AutoConfigureTestResourceStore::mount),
                                        Stream.ofNullable(ownSlice).map(ResourceStoreTest::mount))
                                .flatMap(Stream::of)
                                .toList(),
                        slice ? StoreSwap.codeSource(testClass) : null),
                properties);
    }
}
