package com.example;

import io.github.resourcestore.ResourceStore;
import jakarta.annotation.PostConstruct;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.annotation.Profile;
import org.springframework.context.event.EventListener;
import org.springframework.core.io.Resource;
import org.springframework.stereotype.Component;

/** Uses the store at each stage of start-up. */
@Component
@Profile("start-up")
class StartUp implements ApplicationRunner {

    private final ResourceStore store;
    private final Resource motd;

    StartUp(ResourceStore store, @Value("store:motd.txt") Resource motd) {
        this.store = store;
        this.motd = motd;
    }

    @PostConstruct
    void init() {
        store.writeFrom("constructed.txt", motd);
    }

    @Override
    public void run(ApplicationArguments arguments) {
        store.writeString("ran.txt", "");
    }

    @EventListener(ApplicationReadyEvent.class)
    void ready() {
        store.writeString("ready.txt", "");
    }
}
