package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.test.CapturingResourceStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import org.springframework.core.io.ByteArrayResource;

/** Plays steps on one store, and describes each result in terms that are the same for every back end. */
final class Player {

    private static final List<String> PATTERNS = List.of("**", "*", "*/*", "**/a*", "?*/**");

    private static final List<List<WriteOption>> METADATA = List.of(
            List.of(),
            List.of(WriteOption.contentType("text/plain")),
            List.of(WriteOption.metadata("name", " é "), WriteOption.cacheControl("no-cache")),
            List.of(
                    WriteOption.metadata("name", "b"),
                    WriteOption.metadata("by", "c"),
                    WriteOption.contentType("image/png")));

    private final ResourceStore store;
    private final Deque<ResourceOutputStream> open = new ArrayDeque<>();
    private final Map<String, Map.Entry<String, String>> remembered = new HashMap<>();

    private Player(ResourceStore store) {
        this.store = store;
    }

    static Arbitrary<List<Step>> games(Arbitrary<String> files, Arbitrary<String> directories) {
        return Combinators.combine(
                        Arbitraries.of(Move.class),
                        files,
                        files,
                        directories,
                        Arbitraries.of(Mode.class),
                        Arbitraries.integers().between(0, 9),
                        Arbitraries.integers().between(-2, 3))
                .as(Step::new)
                .list()
                .ofMaxSize(200)
                .withSizeDistribution(RandomDistribution.uniform());
    }

    static void assertSameAsTheFake(ResourceStore real, List<Step> steps) {
        Player onFake = new Player(CapturingResourceStore.inMemory());
        Player onReal = new Player(real);
        try {
            for (Step step : steps) {
                assertThat(onReal.play(step)).as("%s", step).isEqualTo(onFake.play(step));
            }
        } finally {
            onReal.open.forEach(ResourceOutputStream::abort);
        }
        assertThat(onReal.tree("")).isEqualTo(onFake.tree(""));
    }

    private List<Object> tree(String directory) {
        return store.list(directory).stream()
                .<Object>map(entry -> List.of(
                        describe(entry),
                        entry.isDirectory()
                                ? tree(entry.path())
                                : store.readString(entry.path()) + store.metadata(entry.path())))
                .toList();
    }

    private static String describe(ResourceInfo info) {
        return info.path() + (info.isDirectory() ? "/" : " " + info.size() + " " + info.contentType());
    }

    private String play(Step step) {
        try {
            return String.valueOf(
                    perform(step, step.file, "é%d".formatted(step.number).repeat(step.number)));
        } catch (ResourceStoreException ex) {
            return ex.getClass().getName();
        } catch (IOException ex) {
            return ex.getClass().getName() + " from "
                    + (ex.getCause() == null ? null : ex.getCause().getClass());
        }
    }

    private Object perform(Step step, String file, String text) throws IOException {
        return switch (step.move) {
            case PUT, PUT_AGAIN -> describe(store.writeString(file, text, options(step, file)));
            case STREAM ->
                describe(store.writeFrom(file, new ByteArrayResource(text.getBytes(UTF_8)), options(step, file)));
            case FAIL -> store.writeFrom(file, PipedInputStream::new, options(step, file));
            case OPEN -> {
                // A version that is current now may come back later on a back end that derives it from the content.
                ResourceOutputStream out = step.mode.name().contains("VERSION")
                        ? store.newOutputStream(file)
                        : store.newOutputStream(file, options(step, file));
                open.add(out);
                out.write(text.getBytes(UTF_8));
                yield open.size();
            }
            case CLOSE -> {
                try (ResourceOutputStream out = open.poll()) {
                    if (out != null && step.number == 0) {
                        out.abort();
                    }
                }
                yield open.size();
            }
            case GET -> store.readString(file);
            case RANGE -> {
                try (InputStream in = store.newInputStream(file, step.number * 2L, step.other.length() % 7)) {
                    yield Arrays.toString(in.readAllBytes());
                }
            }
            case LOOK ->
                store.stat(file).map(info -> {
                    remembered.put(file, Map.entry(info.version(), store.readString(file)));
                    return describe(info);
                });
            case METADATA -> store.metadata(file);
            case PAGE ->
                store.findAfter(PATTERNS.get(step.number % 5), step.other)
                        .limit(3)
                        .map(Player::describe)
                        .toList();
            case RESOURCE -> store.resource(file).contentLength();
            case CHILDREN ->
                store.list(step.directory).stream().map(Player::describe).toList();
            case FIND ->
                store.scoped(step.directory)
                        .find(PATTERNS.get(step.number % 5))
                        .map(Player::describe)
                        .toList();
            case REMOVE -> done(() -> store.delete(file));
            case REMOVE_ALL -> step.number > 2 ? "skipped" : done(() -> store.deleteAll(step.directory));
            case DUPLICATE -> done(() -> store.copy(file, step.other, options(step, step.other)));
            case RENAME -> done(() -> store.move(file, step.other, options(step, step.other)));
        };
    }

    private static String done(Runnable change) {
        change.run();
        return "done";
    }

    private WriteOption[] options(Step step, String target) {
        return Stream.concat(Stream.of(conditions(step, target)), METADATA.get(Math.max(0, step.metadata)).stream())
                .toArray(WriteOption[]::new);
    }

    private WriteOption[] conditions(Step step, String target) {
        return switch (step.mode) {
            case PLAIN, PLAIN_AGAIN -> new WriteOption[0];
            case NEW -> new WriteOption[] {CREATE_NEW};
            case ADD -> new WriteOption[] {APPEND};
            case CURRENT_VERSION -> new WriteOption[] {current(target)};
            case ADD_AT_VERSION -> new WriteOption[] {APPEND, current(target)};
            case OLD_VERSION -> {
                Map.Entry<String, String> old = remembered.get(target);
                boolean outdated = old != null
                        && !(store.exists(target) && store.readString(target).equals(old.getValue()));
                yield new WriteOption[] {WriteOption.ifVersion(outdated ? old.getKey() : "none")};
            }
        };
    }

    private WriteOption current(String path) {
        return WriteOption.ifVersion(store.stat(path).map(ResourceInfo::version).orElse("none"));
    }

    enum Move {
        PUT,
        PUT_AGAIN,
        STREAM,
        FAIL,
        OPEN,
        CLOSE,
        GET,
        RANGE,
        LOOK,
        METADATA,
        PAGE,
        RESOURCE,
        CHILDREN,
        FIND,
        REMOVE,
        REMOVE_ALL,
        DUPLICATE,
        RENAME
    }

    enum Mode {
        PLAIN,
        PLAIN_AGAIN,
        NEW,
        ADD,
        CURRENT_VERSION,
        ADD_AT_VERSION,
        OLD_VERSION
    }

    record Step(Move move, String file, String other, String directory, Mode mode, int number, int metadata) {}
}
