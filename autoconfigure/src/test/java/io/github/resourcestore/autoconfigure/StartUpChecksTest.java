package io.github.resourcestore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.mock;

import io.github.resourcestore.autoconfigure.internal.properties.ResourceStoreProperties;
import io.github.resourcestore.autoconfigure.internal.properties.StoreProperties;
import io.github.resourcestore.autoconfigure.internal.protocol.StorePatternResolver;
import io.github.resourcestore.autoconfigure.internal.store.SpareDefaultBackend;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aot.AotDetector;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.core.SpringProperties;
import org.springframework.core.env.Environment;
import org.springframework.javapoet.ClassName;

class StartUpChecksTest {

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(ResourceStoreAutoConfiguration.class));

    @ParameterizedTest
    @ValueSource(strings = {"resource-store.location", "resource-store.stores.inbox.location"})
    void lazyInitialisationHidesNoBadLocation(String property) {
        runner.withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
                .withPropertyValues(property + "=nonsense:x")
                .run(context -> assertThat(context).getFailure().hasMessageContaining(property + " is 'nonsense:x'"));
    }

    @Test
    void aSpareDefaultStoreIsCheckedOnceItIsUsed() throws IOException {
        StorageBackend unwritable = mock(StorageBackend.class);
        doThrow(new IOException("read-only")).when(unwritable).checkAvailable(true);
        StorageBackend spare = new SpareDefaultBackend(unwritable, () -> false);

        assertThatNoException().isThrownBy(() -> spare.checkAvailable(true));
        spare.stat(StorePath.of("a"));

        assertThatIOException().isThrownBy(() -> spare.checkAvailable(true));
        assertThatIOException().isThrownBy(() -> new SpareDefaultBackend(unwritable, () -> true).checkAvailable(true));
    }

    @Test
    void aNativeImageKeepsWhatIsReflectedOnAndTheFilesOfClassPathStores() {
        GenerationContext generation = new DefaultGenerationContext(
                new NameGenerator(ClassName.get("com.example", "App")), new InMemoryGeneratedFiles());
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        TestPropertyValues.of("resource-store.stores.texts.location=classpath:/texts/")
                .applyTo(context);
        context.register(ResourceStoreAutoConfiguration.class);

        new ApplicationContextAotGenerator().processAheadOfTime(context, generation);

        assertThat(generation.getRuntimeHints())
                .matches(RuntimeHintsPredicates.reflection().onFieldAccess(StorePatternResolver.OWN_LOADER))
                .matches(RuntimeHintsPredicates.reflection().onFieldAccess(StorePatternResolver.OWN_PATTERNS))
                .matches(RuntimeHintsPredicates.reflection().onMethodInvocation(StorePatternResolver.BY_PATH))
                .matches(
                        RuntimeHintsPredicates.reflection().onMethodInvocation(ResourceStoreProperties.class, "stores"))
                .matches(RuntimeHintsPredicates.reflection().onMethodInvocation(StoreProperties.class, "sync"))
                .matches(RuntimeHintsPredicates.reflection().onType(MeterRegistry.class))
                .matches(RuntimeHintsPredicates.resource().forResource("texts/de/a.txt"))
                .doesNotMatch(RuntimeHintsPredicates.resource().forResource("other/a.txt"));
    }

    @ParameterizedTest
    @CsvSource({
        "resource-store.locaton=memory:, resource-store.locaton is not a known property",
        "resource-store.stores.late.location=memory:, stores.late names a store that was not there in ahead-of-time"
    })
    void aPropertyThatIsSetAfterAheadOfTimeProcessingIsChecked(String property, String message) {
        // This post-processor runs once the bean definitions are there, as they are in a generated context.
        runner.withInitializer(context -> context.addBeanFactoryPostProcessor(beans -> {
                    TestPropertyValues.of(property).applyTo(context);
                    SpringProperties.setFlag(AotDetector.AOT_ENABLED);
                }))
                .run(context -> {
                    SpringProperties.setProperty(AotDetector.AOT_ENABLED, null);
                    assertThat(context).getFailure().hasMessageContaining(message);
                });
    }

    @Test
    void anApplicationsFactoryBeanIsNotCreatedBeforeItCanBeInjected() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(ResourceStoreAutoConfiguration.class))
                .withPropertyValues("resource-store.location=memory:")
                .withBean(LateTyped.class)
                .run(context ->
                        assertThat(context.getBean(LateTyped.class).environment).isNotNull());
    }

    static class LateTyped implements FactoryBean<Object> {
        @Autowired
        Environment environment;

        @Override
        public Object getObject() {
            return "made";
        }

        @Override
        public Class<?> getObjectType() {
            return environment == null ? null : String.class;
        }
    }
}
