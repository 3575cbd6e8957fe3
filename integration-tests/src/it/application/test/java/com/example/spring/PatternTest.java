package com.example.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.ResourceStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.DescriptiveResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.io.support.ResourcePatternUtils;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.aot.DisabledInAotMode;

@DisabledInAotMode
class PatternTest {

    private static final Map<String, String> FILES =
            Map.of("in/b.csv", "b", "in/a.csv", "a", "in/x/c.csv", "c", "in/d.txt", "d");

    @TempDir
    Path temp;

    static Stream<Arguments> contexts() {
        return Stream.of(Storage.values())
                .flatMap(storage -> Stream.of(WebApplicationType.values()).map(type -> Arguments.of(storage, type)));
    }

    @ParameterizedTest
    @MethodSource("contexts")
    void aPatternGivesTheStoresOwnResources(Storage storage, WebApplicationType type) throws IOException {
        try (ConfigurableApplicationContext context = storage.start(
                temp, Storage.application(type, FILES, Inputs.class).properties("import.files=store:in/*.csv"))) {
            ResourceStore store = context.getBean(ResourceStore.class);
            ResourceStore inbox = context.getBean("inbox", ResourceStore.class);

            assertThat(context.getBean(Inputs.class).files)
                    .containsExactly(store.resource("in/a.csv"), store.resource("in/b.csv"));
            assertThat(context.getBean(Bound.class).files()).isEqualTo(context.getBean(Inputs.class).files);
            assertThat(context.getResources("store://inbox/**/c.???")).containsExactly(inbox.resource("in/x/c.csv"));
            assertThat(context.getResources("store:**")).hasSize(FILES.size());
            assertThat(context.getResources("store:none/*")).isEmpty();
            assertThat(context.getResources("store:none.txt")).containsExactly(store.resource("none.txt"));
            assertThatThrownBy(() -> context.getResources("store:in/*/")).hasMessageContaining("not directories");

            assertThat(context.getResources("classpath*:fixtures/**/*.txt"))
                    .extracting(Resource::getFilename)
                    .containsExactly("motd.txt");
            assertThat(context.getResource("classpath:fixtures/base/motd.txt").exists())
                    .isTrue();
            assertThat(context.getResource("plain").getDescription())
                    .startsWith(
                            switch (type) {
                                case NONE -> "class path resource";
                                case SERVLET -> "ServletContext resource";
                                case REACTIVE -> "ReactiveWebContext resource";
                            });
        }
    }

    @ParameterizedTest
    @EnumSource
    void aResolverThatIsBuiltByHandFailsLoudly(Storage storage) throws IOException {
        try (ConfigurableApplicationContext context =
                storage.start(temp, Storage.application(WebApplicationType.NONE, FILES))) {
            for (String pattern : List.of("store:in/*.csv", "store:*", "store://inbox/**")) {
                assertThatThrownBy(() -> new PathMatchingResourcePatternResolver(context).getResources(pattern))
                        .hasMessageContaining("Inject ResourcePatternResolver");
                assertThatThrownBy(() -> new PathMatchingResourcePatternResolver().getResources(pattern))
                        .hasMessageContaining("store:");
            }
            assertThat(ResourcePatternUtils.getResourcePatternResolver(context).getResources("store:in/*.csv"))
                    .hasSize(2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theApplicationsOwnLoaderIsKept(Storage storage) throws IOException {
        Resource own = new DescriptiveResource("own");
        ResourceLoader loader = new PathMatchingResourcePatternResolver() {
            @Override
            public Resource getResource(String location) {
                return location.equals("own:a") ? own : super.getResource(location);
            }

            @Override
            public Resource[] getResources(String pattern) throws IOException {
                return pattern.equals("own:*") ? new Resource[] {own} : super.getResources(pattern);
            }
        };
        try (ConfigurableApplicationContext context = storage.start(
                temp, Storage.application(WebApplicationType.NONE, FILES).resourceLoader(loader))) {
            assertThat(context.getResource("own:a")).isSameAs(own);
            assertThat(context.getResources("own:*")).containsExactly(own);
            assertThat(context.getResources("store:in/*.csv")).hasSize(2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void sqlScriptsRunInOrder(Storage storage) {
        Map<String, String> scripts =
                Map.of("sql/1.sql", "create table t(n int);", "sql/2.sql", "insert into t values (7);");
        try (ConfigurableApplicationContext context = storage.start(
                temp,
                Storage.application(WebApplicationType.NONE, scripts)
                        .properties("spring.sql.init.schema-locations=store:sql/*.sql"))) {
            assertThat(context.getBean(JdbcTemplate.class).queryForObject("select n from t", Integer.class))
                    .isEqualTo(7);
        }
    }

    @EnableConfigurationProperties(Bound.class)
    static class Inputs {

        @Value("store:in/*.csv")
        Resource[] files;
    }

    @ConfigurationProperties("import")
    @SuppressWarnings("ArrayRecordComponent")
    record Bound(Resource[] files) {}
}
