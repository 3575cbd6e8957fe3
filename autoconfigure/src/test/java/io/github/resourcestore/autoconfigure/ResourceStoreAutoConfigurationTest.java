package io.github.resourcestore.autoconfigure;

import static io.github.resourcestore.WriteOption.APPEND;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.internal.StoreConfigurationFailureAnalyzer;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

class ResourceStoreAutoConfigurationTest {

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(ResourceStoreAutoConfiguration.class));

    @TempDir
    Path temp;

    @Test
    void byDefaultTheStoreIsAFolderThatIsNotCreatedYet() {
        runner.run(context -> {
            assertThat(context).hasSingleBean(ResourceStore.class);
            assertThat(context.getBean("resourceStore"))
                    .hasToString("store [file:" + Path.of("storage").toAbsolutePath() + "]");
            assertThat(Path.of("storage")).doesNotExist();
        });
    }

    @Test
    void unrelatedBeansKeepTheirNames() {
        runner.withBean("resourceStore", String.class, () -> "theirs")
                .withBean("resourceStoreFactory", String.class, () -> "theirs too")
                .withPropertyValues("resource-store.location=memory:", "resource-store.stores.inbox.location=memory:")
                .run(context -> {
                    assertThat(context.getBean("resourceStore")).isEqualTo("theirs");
                    assertThat(context.getBean("resourceStoreFactory")).isEqualTo("theirs too");
                    assertThat(context.getBean(ResourceStore.class)).isSameAs(context.getBean("resource-store"));
                    context.getBean(ResourceStore.class).writeString("a", "text");
                    assertThat(context.getResource("store:a").getContentAsByteArray())
                            .asString()
                            .isEqualTo("text");
                });
    }

    @Test
    void whenDisabledThereIsNoStore() {
        runner.withPropertyValues("resource-store.enabled=false", "resource-store.stores.a.location=memory:")
                .run(context -> assertThat(context).doesNotHaveBean(ResourceStore.class));
    }

    @Test
    void everySpellingOfAFolderIsTheSameFolder() {
        Path folder = temp.resolve("My Files+é#1");
        for (String location : List.of(
                folder.toString(),
                "file:" + folder,
                "FILE:" + folder,
                folder.toUri().toString())) {
            runner.withPropertyValues("resource-store.location=" + location)
                    .run(context -> context.getBean(ResourceStore.class).writeString("a", "x", APPEND));
        }
        assertThat(folder.resolve("a")).hasContent("xxxx");
    }

    @Test
    void namedStoresHaveTheirOwnSettingsAndTheDefaultIsPrimary() {
        runner.withPropertyValues(
                        "resource-store.location=memory:",
                        "resource-store.read-only=true",
                        "resource-store.stores.myInbox.location=memory:",
                        "resource-store.stores.myInbox.max-read-size=1B")
                .withBean(Consumer.class)
                .run(context -> {
                    Consumer consumer = context.getBean(Consumer.class);
                    consumer.inbox.writeString("a", "12");

                    assertThatThrownBy(() -> consumer.inbox.readBytes("a"))
                            .hasMessageContaining("resource-store.stores.myInbox.max-read-size");
                    assertThatThrownBy(() -> consumer.main.writeString("a", "")).hasMessageContaining("read-only");
                });
    }

    @Test
    void whenTheApplicationHasAStoreTheDefaultBacksOffAndNamedOnesStay() {
        ResourceStore own = new DefaultResourceStore(new MemoryBackend());

        runner.withBean("own", ResourceStore.class, () -> own)
                .withPropertyValues("resource-store.stores.myInbox.location=memory:")
                .withBean(Consumer.class)
                .run(context -> {
                    assertThat(context.getBeansOfType(ResourceStore.class)).containsOnlyKeys("own", "myInbox");
                    assertThat(context.getBean(Consumer.class).main).isSameAs(own);
                });
    }

    @Test
    void theStoreProtocolResolvesInValuesAndStaysInside() {
        runner.withPropertyValues("resource-store.location=memory:", "resource-store.stores.other.location=memory:")
                .withBean(Template.class)
                .run(context -> {
                    context.getBean(ResourceStore.class).writeString("a/b c.txt", "default");
                    context.getBean("other", ResourceStore.class).writeString("a/b.txt", "named");

                    assertThat(context.getBean(Template.class).resource.getContentAsString(UTF_8))
                            .isEqualTo("default");
                    assertThat(context.getResource("store://other/a/b.txt").getContentAsString(UTF_8))
                            .isEqualTo("named");
                    assertThat(context.getResource("store://other")
                                    .createRelative("a/b.txt")
                                    .exists())
                            .isTrue();
                    assertThatExceptionOfType(InvalidResourcePathException.class)
                            .isThrownBy(() -> context.getResource("store://other/../x"));
                    assertThatIllegalArgumentException()
                            .isThrownBy(() -> context.getResource("store://a/b.txt"))
                            .withMessageContaining("no store is named 'a'");
                });
    }

    @Test
    void aFactoryBeanAddsAScheme() {
        StorageBackend backend = new MemoryBackend();
        StorageBackendFactory factory = new StorageBackendFactory() {
            @Override
            public String scheme() {
                return "vault";
            }

            @Override
            public StorageBackend create(String location) {
                return backend;
            }
        };

        runner.withBean(StorageBackendFactory.class, () -> factory)
                .withPropertyValues("resource-store.location=vault://x")
                .run(context -> context.getBean(ResourceStore.class).writeString("a", ""));

        assertThat(new DefaultResourceStore(backend).exists("a")).isTrue();
    }

    @Test
    void protocolsOfTheResourceLoaderAndTheClassPathAreLocations() {
        runner.withInitializer(context -> context.addProtocolResolver((location, loader) ->
                        location.startsWith("echo:") ? new ByteArrayResource(location.getBytes(UTF_8)) : null))
                .withPropertyValues(
                        "resource-store.location=echo://x", "resource-store.stores.meta.location=classpath:META-INF")
                .run(context -> {
                    assertThat(context.getBean(ResourceStore.class).readString("a"))
                            .isEqualTo("echo://x/a");
                    assertThat(context.getBean("meta", ResourceStore.class)
                                    .readString("spring-configuration-metadata.json"))
                            .contains(
                                    "resource-store.max-read-size",
                                    "Largest file that may be read whole",
                                    "resource-store.stores");
                });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "location=s3://bucket | has the scheme 's3' | resource-store-spring-boot-starter-s3",
                "location=gs://me:hunter2@b | 'gs://***@b' | StorageBackendFactory",
                "location= | resource-store.location names no location | Use a folder",
                "location=file://data | host name | Correct the location",
                "location=${NO_SUCH_VARIABLE}/data | placeholder | Set that property",
                "location=store:x | another store | scoped",
                "location=~/data | only a shell expands | ${user.home}",
                "location=file:~ | only a shell expands | ${user.home}",
                "locaton=data | resource-store.locaton is not a known property | enabled, location, read-only",
                "read-onyl=true | resource-store.read-onyl is not | read-only",
                "signing=secret | resource-store.signing is not | s3.*, signing.*",
                "stores.inbox.locaton=data | resource-store.stores.inbox.locaton is not | <name> are location, read-only",
                "stores.inbox=data | resource-store.stores.inbox is not | <name> are location",
                "stores.location=data | resource-store.stores.location is not | <name> are location",
                "stores.inbox.read-only=true | resource-store.stores.inbox.location names no location | Use a folder",
                "stores.resourceStore.location=memory: | which is taken | Rename"
            })
    void aMistakeStopsStartUpWithAnAnalysis(String property, String description, String action) {
        runner.withPropertyValues("resource-store." + property).run(context -> {
            FailureAnalysis analysis = new StoreConfigurationFailureAnalyzer().analyze(context.getStartupFailure());

            assertThat(analysis.getDescription()).contains(description);
            assertThat(analysis.getAction()).contains(action);
        });
    }

    @Test
    void relaxedNamesOtherGroupsAndAPlatformsVariablesAreNoMistakes() {
        runner.withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addLast(new SystemEnvironmentPropertySource(
                                "pod-systemEnvironment", Map.of("RESOURCESTORE_PORT", "80"))))
                .withPropertyValues(
                        "resource-store.readOnly=true",
                        "resource-store.stores[a.b].location=memory:",
                        "resource-store.stores[a.b].max_read_size=1B",
                        "resource-store.vault.token=x",
                        "resource-store.s3=")
                .run(context -> assertThat(context.getBeansOfType(ResourceStore.class))
                        .containsOnlyKeys("resourceStore", "a.b"));
    }

    record Consumer(
            ResourceStore main, @Qualifier("myInbox") ResourceStore inbox) {}

    record Template(@Value("store:a/b c.txt") Resource resource) {}
}
