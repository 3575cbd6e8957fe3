package com.example;

import io.github.resourcestore.ResourceStore;
import org.springframework.core.io.Resource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class NoteController {

    private final ResourceStore store;

    NoteController(ResourceStore store) {
        this.store = store;
    }

    @PostMapping("/notes/{name}")
    void save(@PathVariable String name) {
        store.writeString("notes/" + name, name);
    }

    @GetMapping("/notes/{name}")
    Resource load(@PathVariable String name) {
        return store.resource("notes/" + name);
    }
}
