package io.github.resourcestore.test.internal.mount;

import static io.github.resourcestore.test.OperationType.WRITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.FaultRule;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.ResourceStoreExtension;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A rule does the same to a call of the store as to the plain API's call through a mount. */
@ExtendWith(ResourceStoreExtension.class)
class StoreAndMountAgreeTest {
    private static final Path FOLDER = Path.of("agreeing").toAbsolutePath();
    private static final List<String> PATHS = List.of("a", "b", "c");
    private static final List<OperationType> TYPES = List.of(OperationType.values());
    private static final String GIVEN = "0123456789";

    @Test
    void randomRulesDoTheSameToRandomOperations() {
        List<String> all = new ArrayList<>();
        for (int seed = 0; seed < 150; seed++) {
            List<String> onTheStore = play(seed, false);

            assertThat(play(seed, true)).as("seed %d", seed).isEqualTo(onTheStore);
            all.addAll(onTheStore);
        }
        assertThat(String.join("\n", all)).contains("hook sees", "hook in mid-stream", "FAILED_AFTER_COMMIT", "threw");
    }

    /** Returns what the hooks saw, and how each operation ended. */
    private static List<String> play(int seed, boolean mounted) {
        Random random = new Random(seed);
        List<String> story = new ArrayList<>();
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        try {
            if (mounted) {
                store.mount(FOLDER);
            }
            // The store's write takes effect after its content has passed, and a mount's before. So a hook just before
            // a write and a rule in the middle of it come in different orders, and one seed has only one of the two.
            boolean midwayInWrites = random.nextBoolean();
            for (int rules = 1 + random.nextInt(6); rules > 0; rules--) {
                addRule(store, random, midwayInWrites, story);
            }
            for (int step = 0; step < 8; step++) {
                // A failed write leaves part of its file on a mount, and none on the store.
                PATHS.forEach(path -> store.given(path, GIVEN));
                int kind = random.nextInt(8);
                int from = random.nextInt(3);
                String path = PATHS.get(from);
                String target = PATHS.get((from + 1 + random.nextInt(2)) % 3);
                String text = "x".repeat(random.nextInt(12));
                Throwable thrown = catchThrowable(() -> {
                    if (mounted) {
                        onTheMount(kind, FOLDER.resolve(path), FOLDER.resolve(target), text);
                    } else {
                        onTheStore(kind, store, path, target, text);
                    }
                });
                story.add(kind + " " + path + (thrown == null ? " returned" : " threw"));
            }
            store.operations()
                    .forEach(done ->
                            story.add(done.type() + " " + done.path() + " " + done.outcome() + " " + done.bytes()));
            return story;
        } finally {
            store.reset();
        }
    }

    private static void addRule(
            CapturingResourceStore store, Random random, boolean midwayInWrites, List<String> story) {
        OperationType type = TYPES.get(random.nextInt(TYPES.size()));
        FaultRule rule = store.on(type, List.of("a", "b", "**", "**").get(random.nextInt(4)));
        if (random.nextBoolean()) {
            rule = rule.nth(1 + random.nextInt(2));
        }
        if (random.nextBoolean()) {
            rule = rule.times(1 + random.nextInt(2));
        }
        boolean reads = List.of(OperationType.READ, OperationType.STAT, OperationType.LIST)
                .contains(type);
        boolean midway = (type == OperationType.READ || (type == WRITE && midwayInWrites)) && random.nextBoolean();
        if (midway) {
            rule = rule.afterBytes(random.nextInt(12));
        }
        int ending = random.nextInt(3);
        if (ending == 0 && (midway || type != WRITE || !midwayInWrites)) {
            rule.run(() -> story.add(midway ? "hook in mid-stream" : "hook sees " + contentsOf(store)));
        } else if (ending == 1 && !reads && !midway) {
            rule.failAfterCommit();
        } else {
            rule.fail();
        }
    }

    private static List<String> contentsOf(CapturingResourceStore store) {
        return store.pathsOf("*").stream().map(store::contentOf).toList();
    }

    private static void onTheStore(int kind, CapturingResourceStore store, String path, String target, String text) {
        switch (kind) {
            case 0 -> store.writeString(path, text);
            case 1 -> store.writeString(path, text, WriteOption.APPEND);
            case 2 -> store.readBytes(path);
            case 3 -> store.delete(path);
            case 4 -> store.copy(path, target);
            case 5 -> store.move(path, target);
            case 6 -> store.stat(path);
            default -> store.list("");
        }
    }

    private static void onTheMount(int kind, Path file, Path target, String text) throws IOException {
        switch (kind) {
            case 0 -> Files.writeString(file, text);
            case 1 -> Files.writeString(file, text, CREATE, APPEND);
            case 2 -> Files.readAllBytes(file);
            case 3 -> Files.delete(file);
            case 4 -> Files.copy(file, target, REPLACE_EXISTING);
            case 5 -> Files.move(file, target, ATOMIC_MOVE);
            case 6 -> Files.size(file);
            default -> {
                try (DirectoryStream<Path> entries = Files.newDirectoryStream(FOLDER)) {
                    entries.forEach(entry -> {});
                }
            }
        }
    }

    @Test
    void aHookSeesTheFileAsItWasBeforeTheWrite(CapturingResourceStore store) throws IOException {
        store.mount(FOLDER);
        store.given("a", "old");
        List<String> seen = new ArrayList<>();
        store.on(WRITE, "a").run(() -> seen.add(store.contentOf("a")));

        store.writeString("a", "second");
        Files.writeString(FOLDER.resolve("a"), "third");

        assertThat(seen).containsExactly("old", "second");
    }

    /** If the hook held the stream's lock, the other thread's write would wait for it for ever. */
    @Test
    @Timeout(60)
    void aHookInMidStreamHoldsNoLock(CapturingResourceStore store) throws IOException {
        store.mount(FOLDER);
        CompletableFuture<FileOutputStream> stream = new CompletableFuture<>();
        store.on(WRITE, "a")
                .afterBytes(2)
                .run(() -> CompletableFuture.runAsync(
                                () -> {
                                    try {
                                        stream.join().write('-');
                                    } catch (IOException ex) {
                                        throw new UncheckedIOException(ex);
                                    }
                                },
                                task -> new Thread(task).start())
                        .join());

        try (FileOutputStream out = new FileOutputStream(FOLDER.resolve("a").toFile())) {
            stream.complete(out);
            out.write(new byte[] {'1', '2', '3', '4'});
        }

        assertThat(store).file("a").hasContent("12-34");
        assertThat(store.historyOf("a")).singleElement().isEqualTo("12-34".getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource({"COM0.txt, true", "lpt0, true", "COM10, true", "COM1.txt, false", "nul.a.b, false", "a|b, false"})
    void windowsAllowsTheSameNames(String name, boolean allowed, CapturingResourceStore store) {
        store.mount(FOLDER);
        store.emulateWindows();

        assertThat(catchThrowable(() -> store.writeString(name, "")) == null).isEqualTo(allowed);
        assertThat(catchThrowable(() -> Files.writeString(FOLDER.resolve(name), "")) == null)
                .isEqualTo(allowed);
    }
}
