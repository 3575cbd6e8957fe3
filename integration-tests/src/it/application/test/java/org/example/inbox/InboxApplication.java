package org.example.inbox;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.integration.config.EnableIntegration;
import org.springframework.integration.dsl.IntegrationFlow;
import org.springframework.integration.dsl.Pollers;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.FileSystemUtils;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** An ordinary application that knows nothing of stores, and works on its folder at all times. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableScheduling
@EnableAsync
@EnableIntegration
@Import({
    InboxApplication.Exporter.class,
    InboxApplication.Cache.class,
    InboxApplication.Uploads.class,
    InboxApplication.LockFile.class
})
class InboxApplication {

    private final Path data;

    InboxApplication(@Value("${app.data}") Path data) {
        this.data = data;
    }

    private static void empty(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(Files.createDirectories(folder))) {
            for (Path entry : entries.toList()) {
                FileSystemUtils.deleteRecursively(entry);
            }
        }
    }

    @Scheduled(fixedDelay = 10)
    void cleanUp() throws IOException {
        empty(data.resolve("tmp"));
    }

    @Bean
    IntegrationFlow intake(@Value("${app.watch:false}") boolean watch) {
        return IntegrationFlow.from(
                        org.springframework.integration.file.dsl.Files.inboundAdapter(
                                        data.resolve("in").toFile())
                                .useWatchService(watch),
                        source -> source.poller(Pollers.fixedDelay(10)))
                .handle(message -> archive(((File) message.getPayload()).toPath()))
                .get();
    }

    private void archive(Path file) {
        try {
            Files.move(file, Files.createDirectories(data.resolve("done")).resolve(file.getFileName()));
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    @Bean
    ThreadPoolTaskExecutor taskExecutor() {
        return new ThreadPoolTaskExecutor();
    }

    /** Waits a little for more orders, and so finishes after the test that called it. */
    static class Exporter {

        @Value("${app.data}")
        Path data;

        @Async
        CompletableFuture<Path> export(BlockingQueue<String> orders) throws Exception {
            String order = orders.poll(300, TimeUnit.MILLISECONDS);
            return CompletableFuture.completedFuture(
                    Files.writeString(data.resolve("export.csv"), String.valueOf(order)));
        }
    }

    @Lazy
    static class Cache {

        final Path thumbnails;

        Cache(@Value("${app.data}") Path data) throws IOException {
            empty(data.resolve("cache"));
            thumbnails = Files.createDirectory(data.resolve("cache/thumbnails"));
        }
    }

    @RestController
    static class Uploads {

        @Value("${app.data}")
        Path data;

        @PutMapping("/uploads/{number}")
        void put(@PathVariable int number, @RequestBody byte[] content) throws IOException {
            Files.write(data.resolve("upload-" + number), content);
        }
    }

    static class LockFile implements SmartLifecycle {

        @Value("${app.data}")
        Path data;

        private volatile boolean running;

        @Override
        public void start() {
            try {
                Files.createFile(data.resolve("lock"));
            } catch (IOException ex) {
                throw new UncheckedIOException(ex);
            }
            running = true;
        }

        @Override
        public void stop() {
            running = !data.resolve("lock").toFile().delete();
        }

        @Override
        public boolean isRunning() {
            return running;
        }
    }
}
