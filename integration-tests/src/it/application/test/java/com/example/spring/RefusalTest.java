package com.example.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.OfThisLine;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.PropertySource;
import org.springframework.integration.config.EnableIntegration;
import org.springframework.messaging.MessageHandler;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.test.context.aot.DisabledInAotMode;
import org.springframework.test.context.jdbc.Sql;

/** The places where {@code store:} cannot work say so. */
@DisabledInAotMode
class RefusalTest {

    private static final String NOT_HERE = "cannot be used here: store: works only where a bean loads a resource";

    @TempDir
    Path temp;

    private ConfigurableApplicationContext start(Storage storage, Class<?> source, String... properties) {
        return storage.start(
                temp,
                Storage.application(WebApplicationType.NONE, Map.of(), source)
                        .properties(properties)
                        .properties("logging.level.root=off"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"spring.config.import=store:a.properties", "server.ssl.key-store=store:a.p12"})
    void aPropertyThatIsReadEarly(String property) {
        assertThatThrownBy(() -> Storage.DISK
                        .start(
                                temp,
                                Storage.application(WebApplicationType.SERVLET, Map.of())
                                        .properties(property))
                        .close())
                .hasStackTraceContaining(NOT_HERE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spring.config.import=optional:store:a.yml",
                "spring.config.import=optional:store:x",
                "spring.config.additional-location=optional:store:config/"
            })
    @ExtendWith(OutputCaptureExtension.class)
    void anOptionalOneIsSkippedWithAWarning(String property, CapturedOutput output) {
        Storage.DISK
                .start(
                        temp,
                        Storage.application(WebApplicationType.NONE, Map.of())
                                .properties(property, "logging.level.root=warn"))
                .close();

        assertThat(output.getAll()).contains("Skipped: ", NOT_HERE);
    }

    @ParameterizedTest
    @EnumSource
    void aPropertySource(Storage storage) {
        assertThatThrownBy(() -> start(storage, WithPropertySource.class))
                .hasStackTraceContaining("'store:a.properties' " + NOT_HERE);
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void anOptionalPropertySourceIsSkippedWithAWarning(CapturedOutput output) {
        Storage.DISK
                .start(
                        temp,
                        Storage.application(WebApplicationType.NONE, Map.of(), WithAnOptionalPropertySource.class)
                                .properties("logging.level.root=warn"))
                .close();

        assertThat(output.getAll()).contains("'store:a.properties' " + NOT_HERE);
    }

    @Test
    void anSqlAnnotation() {
        assertThat(EngineTestKit.engine("junit-jupiter")
                        .selectors(DiscoverySelectors.selectClass(WithSql.class))
                        .execute()
                        .testEvents()
                        .failed()
                        .list())
                .singleElement()
                .satisfies(event -> assertThat(event.getRequiredPayload(TestExecutionResult.class)
                                .getThrowable()
                                .orElseThrow())
                        .hasStackTraceContaining("'store:a.sql' " + NOT_HERE));
    }

    @ParameterizedTest
    @ValueSource(classes = {WithFile.class, WithPath.class, WithFiles.class, WithBoundPath.class})
    void aFileOrAPath(Class<?> source) {
        for (Storage storage : Storage.values()) {
            assertThatThrownBy(() -> start(storage, source, "out.folder=store:out"))
                    .hasStackTraceContaining("'store:out' cannot be a java.");
        }
        try (ConfigurableApplicationContext context = start(Storage.DISK, source, "out.folder=" + temp)) {
            assertThat(context.getBean(Supplier.class).get()).hasToString(temp.toString());
        }
    }

    @ParameterizedTest
    @EnumSource
    void anSslBundleIsTheWayToAKeyStore(Storage storage) throws Exception {
        KeyStore keys = KeyStore.getInstance("PKCS12");
        keys.load(null, null);
        keys.setEntry(
                "key",
                new KeyStore.SecretKeyEntry(new SecretKeySpec(new byte[16], "AES")),
                new KeyStore.PasswordProtection("secret".toCharArray()));
        ByteArrayOutputStream saved = new ByteArrayOutputStream();
        keys.store(saved, "secret".toCharArray());
        SpringApplicationBuilder application = Storage.application(WebApplicationType.NONE, Map.of())
                .properties(
                        "spring.ssl.bundle.jks.web.keystore.location=store:a.p12",
                        "spring.ssl.bundle.jks.web.keystore.password=secret")
                .initializers(context -> context.getBeanFactory().addBeanPostProcessor(new BeanPostProcessor() {
                    @Override
                    public Object postProcessAfterInitialization(Object bean, String name) {
                        if (bean instanceof ResourceStore store) {
                            store.writeBytes("a.p12", saved.toByteArray());
                        }
                        return bean;
                    }
                }));

        try (ConfigurableApplicationContext context = storage.start(temp, application)) {
            assertThat(context.getBean(SslBundles.class)
                            .getBundle("web")
                            .getStores()
                            .getKeyStore()
                            .containsAlias("key"))
                    .isTrue();
        }
    }

    @Test
    void springIntegrationsAdapterNeedsARealFolderOnWhichATestCanMount() {
        assertThatThrownBy(() -> start(Storage.DISK, WithAdapter.class, "out.folder=store:out"))
                .hasStackTraceContaining("'store:out' cannot be a java.io.File");

        CapturingResourceStore store = CapturingResourceStore.inMemory();
        store.mount(temp.resolve("drop"));
        try (ConfigurableApplicationContext context =
                start(Storage.DISK, WithAdapter.class, "out.folder=" + temp.resolve("drop"))) {
            context.getBean("adapter", MessageHandler.class)
                    .handleMessage(new GenericMessage<>("text", Map.of("file_name", "a.txt")));

            assertThat(store).file("a.txt").hasContent("text");
        } finally {
            store.reset();
        }
    }

    @Test
    void aContextWithoutStoresStillStarts() {
        try (ConfigurableApplicationContext context = Storage.application(WebApplicationType.SERVLET, Map.of())
                .properties("resource-store.enabled=false", "spring.web.resources.static-locations=store:site/")
                .run()) {
            assertThat(context.getResource("store:a").exists()).isFalse();
            assertThatThrownBy(context.getResource("store:a")::getInputStream).hasMessageContaining(NOT_HERE);
        }
    }

    @EnableIntegration
    static class WithAdapter {

        @Bean
        MessageHandler adapter(@Value("${out.folder}") File folder) {
            return OfThisLine.fileAdapter(folder);
        }
    }

    @PropertySource("store:a.properties")
    static class WithPropertySource {}

    @PropertySource(value = "store:a.properties", ignoreResourceNotFound = true)
    static class WithAnOptionalPropertySource {}

    @SpringBootTest
    @DisabledInAotMode
    static class WithSql {

        @Test
        @Sql("store:a.sql")
        void neverRuns() {
            throw new AssertionError("The script was skipped");
        }
    }

    record WithFile(@Value("${out.folder}") File get) implements Supplier<File> {}

    record WithPath(@Value("${out.folder}") Path get) implements Supplier<Path> {}

    record WithFiles(@Value("${out.folder}") List<File> files) implements Supplier<File> {

        @Override
        public File get() {
            return files.get(0);
        }
    }

    @EnableConfigurationProperties(Out.class)
    static class WithBoundPath {}

    @ConfigurationProperties("out")
    record Out(Path folder) implements Supplier<Path> {

        @Override
        public Path get() {
            return folder;
        }
    }
}
