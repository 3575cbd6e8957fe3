package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.ResourceStoreTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ResourceStoreTest(LineNumberer.class)
class LineNumbererTest {
    @Autowired
    CapturingResourceStore store;

    @Test
    void numbersEachLine(@Autowired LineNumberer numberer) {
        store.given("in.txt", "a\nb\n");
        numberer.number("in.txt", "out.txt");
        assertThat(store).file("out.txt").hasContent("1>a\n2>b\n");
    }
}
