package io.github.resourcestore.test.internal.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.stereotype.Component;

/** The application has a bean of its own that is called {@code resourceStore}. */
@ResourceStoreTest(value = TakenNameTest.Unrelated.class, properties = "resource-store.read-only=true")
class TakenNameTest {

    @Test
    void theDefaultStoreIsSwappedUnderItsOtherName(
            @Autowired CapturingResourceStore store, @Autowired ApplicationContext context) {
        store.given("a", "text");

        assertThat(context.getBean("resourceStore")).isInstanceOf(Unrelated.class);
        assertThat(store.readString("a")).isEqualTo("text");
        assertThatThrownBy(() -> store.delete("a")).hasMessageContaining("resource-store.read-only");
    }

    @Component("resourceStore")
    static class Unrelated {}
}
