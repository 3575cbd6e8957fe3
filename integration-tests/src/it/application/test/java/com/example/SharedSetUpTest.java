package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.CapturingResourceStore;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;

@SeededTest
class SharedSetUpTest {
    @RepeatedTest(2)
    void startsFromTheSeedEachTime(@Autowired CapturingResourceStore store) {
        assertThat(store).hasOnlyFiles("motd.txt").hasNoWrites();
        store.move("motd.txt", "elsewhere.txt");
    }
}
