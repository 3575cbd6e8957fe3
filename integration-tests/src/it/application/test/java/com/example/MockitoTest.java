package com.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import io.github.resourcestore.test.ResourceStoreTestConfiguration;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

class MockitoTest {

    @Nested
    @SpringBootTest
    @Import(ResourceStoreTestConfiguration.class)
    class Stub {
        @MockitoBean
        ResourceStore store;

        @Test
        void winsOverTheSwap(@Autowired LineNumberer numberer) {
            when(store.readLines("in.txt")).thenReturn(List.of("a"));
            numberer.number("in.txt", "out.txt");
            verify(store).writeString("out.txt", "1>a\n");
        }
    }

    @Nested
    @WebSlice
    class StubInASlice {
        @MockitoBean
        ResourceStore store;

        @Test
        void wins(@Autowired NoteController controller) {
            controller.save("a");
            verify(store).writeString("notes/a", "a");
        }
    }

    @Nested
    @ResourceStoreTest(LineNumberer.class)
    class Spy {
        @MockitoSpyBean
        CapturingResourceStore store;

        @RepeatedTest(2)
        void seesOnlyRealCallsAndIsStillReset(@Autowired LineNumberer numberer) {
            verifyNoMoreInteractions(store);
            assertThat(store).hasOnlyFiles();
            store.given("in.txt", "a");

            numberer.number("in.txt", "out.txt");

            verify(store).readLines("in.txt");
            assertThat(store).file("out.txt").hasLines("1>a");
        }
    }

    @Nested
    @ResourceStoreTest(LineNumberer.class)
    class SpyOfTheInterface {
        @MockitoSpyBean
        ResourceStore store;

        @Test
        void wrapsTheTestStore(@Autowired LineNumberer numberer, @Autowired CapturingResourceStore capturing) {
            capturing.given("in.txt", "a");

            numberer.number("in.txt", "out.txt");

            verify(store).writeString("out.txt", "1>a\n");
        }
    }
}
