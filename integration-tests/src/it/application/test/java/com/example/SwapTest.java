package com.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.AutoConfigureTestResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.ActiveProfiles;

class SwapTest {

    @Test
    void theProjectKeepsItsOwnBootVersion() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("expected.boot.version"));
    }

    @AfterAll
    static void nothingTouchedTheDisk() {
        assertThat(Path.of("storage")).doesNotExist();
    }

    @Nested
    @SeededTest
    @ActiveProfiles("start-up")
    class AtStartUp {

        @Autowired
        CapturingResourceStore store;

        @BeforeEach
        void seed() {
            store.given("each.txt", "");
        }

        @RepeatedTest(2)
        void whatStartUpWroteIsThereForEveryTest() {
            assertThat(store)
                    .hasOperationsExactly()
                    .hasOnlyFiles("motd.txt", "constructed.txt", "ran.txt", "ready.txt", "each.txt");
            assertThat(store).file("constructed.txt").hasContent("seeded");
            store.deleteAll("");
        }

        @Nested
        class Inner {
            @Test
            void sharesTheEnclosingSetUp(@Autowired ResourceStore injected) {
                assertThat((Object) injected).isSameAs(store);
                assertThat(store).file("motd.txt").hasContent("seeded");
            }
        }
    }

    @Nested
    @SpringBootTest
    @ActiveProfiles("own-stores")
    @Import(ResourceStoreTestConfiguration.class)
    class ApplicationsOwnStores {
        @Test
        void keepTheirNamesQualifiersAndPrimaryFlag(
                @Autowired ResourceStore primary,
                @Qualifier("reports") CapturingResourceStore reports,
                @Autowired @OwnStores.Cold ResourceStore cold,
                ApplicationContext context) {
            assertThat(List.of(primary, reports, cold))
                    .hasOnlyElementsOfType(CapturingResourceStore.class)
                    .containsExactly(
                            context.getBean("alias", ResourceStore.class),
                            context.getBean("second", ResourceStore.class),
                            context.getBean("third", ResourceStore.class));
        }
    }

    @Nested
    @ResourceStoreTest(
            properties = {
                "resource-store.max-read-size=1B",
                "resource-store.stores.frozen.location=data",
                "resource-store.stores.frozen.read-only=true",
                "resource-store.stores.templates.location=classpath:x"
            })
    @AutoConfigureTestResourceStore(seed = "frozen=classpath:fixtures/base")
    class ConfiguredLimits {
        @Test
        void stillApply(
                @Autowired CapturingResourceStore store,
                @Qualifier("frozen") ResourceStore frozen,
                @Qualifier("templates") ResourceStore templates) {
            store.given("a", "12");

            assertThatThrownBy(() -> store.readBytes("a")).hasMessageContaining("resource-store.max-read-size");
            assertThatThrownBy(() -> frozen.delete("motd.txt"))
                    .hasMessageContaining("resource-store.stores.frozen.read-only");
            assertThatThrownBy(() -> templates.delete("a")).hasMessageContaining("read-only");
            assertThat(frozen.readString("motd.txt")).isEqualTo("seeded");
        }
    }

    @SeededTest
    abstract static class Base {

        private static final Set<ApplicationContext> CONTEXTS = new HashSet<>();

        @Test
        void sharesOneContext(ApplicationContext context) {
            CONTEXTS.add(context);

            assertThat(CONTEXTS).hasSize(1);
            assertThat(context.getBean(CapturingResourceStore.class)).hasOnlyFiles("motd.txt");
        }
    }

    @Nested
    class OneHeir extends Base {}

    @Nested
    class AnotherHeir extends Base {}
}
