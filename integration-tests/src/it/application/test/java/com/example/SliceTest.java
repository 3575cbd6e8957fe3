package com.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import java.io.IOException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.core.io.Resource;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

class SliceTest {

    @Nested
    @ResourceStoreTest(
            value = {LineNumberer.class, Naming.class},
            properties = "naming.suffix=.out")
    class OwnSlice {
        @Test
        void hasTheNamedComponentsAndNoOthers(ApplicationContext context) {
            assertThat(context.getBeanNamesForType(LineNumberer.class)).hasSize(1);
            assertThat(context.getBeanNamesForType(NoteController.class)).isEmpty();
            assertThat(context.containsBean("dispatcherServlet")).isFalse();
            assertThat(context.getBean(Naming.class).suffix()).isEqualTo(".out");
        }
    }

    @ConfigurationProperties("naming")
    record Naming(String suffix) {}

    @Nested
    @WebSlice
    class Web {
        @Test
        void getsTheTestStoreUnasked(
                @Autowired MockMvcTester mvc, @Autowired CapturingResourceStore store, ApplicationContext context) {
            assertThat(mvc.post().uri("/notes/hello")).hasStatusOk();

            assertThat(store).file("notes/hello").hasContent("hello");
            assertThat(mvc.get().uri("/notes/hello").header("Range", "bytes=1-2"))
                    .hasStatus(206)
                    .hasBodyTextEqualTo("el");
            assertThat(context.getBeanNamesForType(LineNumberer.class)).isEmpty();
        }
    }

    @Nested
    @JsonTest
    class Json {
        @Test
        void getsTheTestStoreUnasked(@Autowired CapturingResourceStore store, @Value("store:a.json") Resource resource)
                throws IOException {
            store.given("a.json", "{}");

            assertThat(resource.getContentAsString(UTF_8)).isEqualTo("{}");
        }
    }

    @Nested
    @WebSlice
    @ActiveProfiles("own-stores")
    @Import(OwnStores.class)
    class WithProductionStores {
        @Test
        void swapsThem(@Autowired ResourceStore store) {
            assertThat(store).isInstanceOf(CapturingResourceStore.class);
        }
    }

    @Nested
    @WebSlice
    @Import(OwnMock.class)
    class WithATestBean {
        @Test
        void leavesItAlone(@Autowired MockMvcTester mvc, @Autowired ResourceStore store) {
            assertThat(mvc.post().uri("/notes/a")).hasStatusOk();

            verify(store).writeString("notes/a", "a");
        }
    }
}
