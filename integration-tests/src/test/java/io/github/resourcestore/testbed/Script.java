package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;

/**
 * Runs steps on a folder in a child JVM, and prints a line for each. A step is a verb, its arguments and perhaps an
 * option, such as {@code move a b NEW}. It needs nothing but the core module.
 */
final class Script {

    private final Path root;
    private final DefaultResourceStore store;

    private Script(Path root) {
        this.root = root;
        this.store = new DefaultResourceStore(new DiskBackend(root));
    }

    public static void main(String[] args) throws Exception {
        Script script = new Script(Path.of(args[0]));
        for (String step : List.of(args).subList(1, args.length)) {
            try {
                System.out.println(script.run(step.split(" ", -1)));
            } catch (ResourceStoreException ex) {
                System.out.println(ex.getClass().getSimpleName() + ": " + ex.getMessage());
            }
        }
    }

    private Object run(String[] words) throws IOException {
        switch (words[0]) {
            case "write" -> store.writeString(words[1], words[2], options(words, words[1]));
            case "copy" -> store.copy(words[1], words[2], options(words, words[2]));
            case "move" -> store.move(words[1], words[2], options(words, words[2]));
            case "delete" -> store.delete(words[1]);
            case "deleteAll" -> store.deleteAll(words[1]);
            case "health" -> store.checkAvailable();
            default -> {
                return look(words);
            }
        }
        return "ok";
    }

    private Object look(String[] words) throws IOException {
        return switch (words[0]) {
            case "files" -> describe(words.length == 1 ? store : store.scoped(words[1]));
            case "read" -> store.readString(words[1]);
            case "mode" -> PosixFilePermissions.toString(Files.getPosixFilePermissions(root.resolve(words[1])));
            default -> throw new IllegalArgumentException(words[0]);
        };
    }

    private static List<String> describe(ResourceStore view) {
        return view.find("**")
                .map(file -> file.path() + "=" + view.readString(file.path()))
                .toList();
    }

    private WriteOption[] options(String[] words, String target) {
        return Stream.of(words)
                .skip(3)
                .map(word -> switch (word) {
                    case "NEW" -> CREATE_NEW;
                    case "APPEND" -> APPEND;
                    default ->
                        WriteOption.ifVersion(store.stat(target).orElseThrow().version());
                })
                .toArray(WriteOption[]::new);
    }
}
