package com.example;

import static org.mockito.Mockito.verify;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.mock.mockito.MockBean;
import org.springframework.test.context.aot.DisabledInAotMode;

@ResourceStoreTest(NoteController.class)
@SuppressWarnings("removal")
@DisabledInAotMode("Boot cannot generate code for @MockBean")
class MockBeanTest {

    @MockBean
    ResourceStore store;

    @Test
    void winsOverTheSwap(@Autowired NoteController controller) {
        controller.save("a");
        verify(store).writeString("notes/a", "a");
    }
}
