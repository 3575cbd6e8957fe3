package com.example;

import io.github.resourcestore.ResourceStore;
import org.springframework.stereotype.Service;

@Service
class LineNumberer {
    private final ResourceStore store;

    LineNumberer(ResourceStore store) {
        this.store = store;
    }

    void number(String from, String to) {
        StringBuilder text = new StringBuilder();
        int number = 1;
        for (String line : store.readLines(from)) {
            text.append(number++).append('>').append(line).append('\n');
        }
        store.writeString(to, text.toString());
    }
}
