package org.example.transactions;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.example.transactions.Storage.filesOf;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRED;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded random changes, in transactions within transactions and beside a rival, must leave what a plain model leaves. */
class RandomTransactionsTest {
    private static final List<String> PATHS = List.of("a", "b", "d/a", "d/b");

    private final Map<String, ModelFile> model = new TreeMap<>();
    private final List<String> steps = new ArrayList<>();
    private Random random;
    private ResourceStore store;
    private ResourceStore files;

    @ParameterizedTest
    @CsvSource({"TEST_STORE, 1500", "DISK, 200", "S3, 20"})
    void theViewAgreesWithTheModel(Storage storage, int seeds, @TempDir Path folder) {
        for (int seed = 0; seed < seeds; seed++) {
            random = new Random(seed);
            store = storage.empty(folder);
            files = store.transactional();
            model.clear();
            steps.clear();
            steps.add("seed " + seed);
            PATHS.stream().filter(path -> random.nextBoolean()).forEach(this::rivalWrites);

            transaction(PROPAGATION_REQUIRED, new ModelTransaction(), 0);

            assertThat(filesOf(store)).as("%s", steps).isEqualTo(describe(model));
        }
    }

    private void transaction(int propagation, ModelTransaction transaction, int depth) {
        boolean commit = random.nextBoolean();
        int writesBefore = transaction.writes.size();
        Map<String, ModelFile> deletedBefore = Map.copyOf(transaction.deleted);
        steps.add("begin " + propagation);
        Database.JDBC.run(propagation, commit, () -> {
            for (int left = random.nextInt(8); left > 0; left--) {
                step(transaction, depth);
            }
            assertThat(filesOf(files)).as("%s", steps).isEqualTo(describe(transaction.visible()));
            assertThat(files.list(""))
                    .extracting(ResourceInfo::path)
                    .as("%s", steps)
                    .isEqualTo(transaction.visible().keySet().stream()
                            .map(path -> path.substring(0, 1))
                            .distinct()
                            .toList());
        });
        steps.add(commit ? "commit" : "roll back");
        if (!commit) {
            transaction.rollBackTo(writesBefore, deletedBefore);
        } else if (propagation != PROPAGATION_NESTED) {
            transaction.deleted.forEach(model::remove);
        }
    }

    private void step(ModelTransaction transaction, int depth) {
        String path = PATHS.get(random.nextInt(4));
        String other = PATHS.get((PATHS.indexOf(path) + 1 + random.nextInt(3)) % 4);
        String text = "<" + steps.size() + ">";
        ModelFile present = transaction.visible().get(path);
        int kind = random.nextInt(depth < 2 ? 11 : 9);
        steps.add(kind + " " + path + " " + other);
        switch (kind) {
            case 0 -> {
                files.writeString(path, text, WriteOption.metadata("m", text));
                transaction.write(path, new ModelFile(text, "{m=" + text + "}"));
            }
            case 1 -> {
                files.write(path, out -> out.write(text.getBytes(UTF_8)), APPEND);
                transaction.write(
                        path,
                        present == null
                                ? new ModelFile(text, "")
                                : new ModelFile(present.content + text, present.metadata));
            }
            case 2 -> {
                if (works(present == null, () -> files.writeString(path, text, CREATE_NEW))) {
                    transaction.write(path, new ModelFile(text, ""));
                }
            }
            case 3, 4 -> {
                if (works(present != null, kind == 3 ? () -> files.copy(path, other) : () -> files.move(path, other))) {
                    transaction.write(other, new ModelFile(present.content, present.metadata));
                    if (kind == 4) {
                        transaction.delete(path);
                    }
                }
            }
            case 5 -> {
                files.delete(path);
                transaction.delete(path);
            }
            case 6 -> {
                files.deleteAll("d");
                List.of("d/a", "d/b").forEach(transaction::delete);
            }
            case 7 -> rivalWrites(path);
            case 8 -> {
                store.delete(path);
                model.remove(path);
            }
            case 9 -> transaction(PROPAGATION_REQUIRES_NEW, new ModelTransaction(), depth + 1);
            default -> transaction(PROPAGATION_NESTED, transaction, depth + 1);
        }
    }

    private boolean works(boolean expected, Runnable change) {
        if (expected) {
            change.run();
        } else {
            assertThatThrownBy(change::run, "%s", steps)
                    .isInstanceOfAny(ResourceConflictException.class, ResourceNotFoundException.class);
        }
        return expected;
    }

    private void rivalWrites(String path) {
        String text = "rival " + random.nextInt();
        store.writeString(path, text);
        model.put(path, new ModelFile(text, ""));
    }

    private static Map<String, String> describe(Map<String, ModelFile> files) {
        Map<String, String> described = new TreeMap<>();
        files.forEach((path, file) -> described.put(path, file.content + file.metadata));
        return described;
    }

    /** One version of a file. It equals only itself. */
    private static final class ModelFile {
        final String content;
        final String metadata;

        ModelFile(String content, String metadata) {
            this.content = content;
            this.metadata = metadata;
        }
    }

    private record Write(String path, ModelFile before, ModelFile after) {}

    private final class ModelTransaction {
        final List<Write> writes = new ArrayList<>();
        final Map<String, ModelFile> deleted = new HashMap<>();

        Map<String, ModelFile> visible() {
            Map<String, ModelFile> visible = new TreeMap<>(model);
            deleted.forEach(visible::remove);
            return visible;
        }

        void write(String path, ModelFile file) {
            writes.add(new Write(path, model.put(path, file), file));
        }

        void delete(String path) {
            if (model.containsKey(path)) {
                deleted.put(path, model.get(path));
            }
        }

        void rollBackTo(int writesBefore, Map<String, ModelFile> deletedBefore) {
            while (writes.size() > writesBefore) {
                Write write = writes.remove(writes.size() - 1);
                model.computeIfPresent(write.path, (path, now) -> now.equals(write.after) ? write.before : now);
            }
            deleted.clear();
            deleted.putAll(deletedBefore);
        }
    }
}
