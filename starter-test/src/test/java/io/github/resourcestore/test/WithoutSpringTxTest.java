package io.github.resourcestore.test;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;

/** This module's tests run without that optional library. */
class WithoutSpringTxTest {
    @Test
    void theViewSaysWhatToAdd() {
        assertThatIllegalStateException()
                .isThrownBy(CapturingResourceStore.inMemory()::transactional)
                .withMessageContaining("needs org.springframework:spring-tx");
    }
}
