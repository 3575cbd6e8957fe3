package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.internal.text.TestPaths;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.Assert;

/**
 * One folder that an annotation mounts.
 *
 * @param text the declaration as it is written in the annotation
 * @param store the name of the store's bean, or empty for the primary store
 * @param directory the directory of the store that serves the folder
 * @param folder the mount point, with its placeholders resolved
 * @param certain false if the text could also be the name of a single folder with {@code =} in it
 */
public record MountDeclaration(String text, String store, StorePath directory, Path folder, boolean certain) {

    private static final Pattern PREFIX = Pattern.compile("(?s)([^:/=$]*)(/[^:=$]*)?=(.*)");

    /** Matches text that starts unmistakably like a folder: with {@code file:}, a root, or a dot segment. */
    private static final Pattern WHOLE_FOLDER =
            Pattern.compile("(?is)(file:|[/\\\\]|[a-z]:[/\\\\]|\\.\\.?($|[/\\\\])).*");

    /**
     * Returns the store that a declaration names, or empty if it names none. A name that a slash follows could also
     * start a relative folder, so it counts only if a store has that name.
     */
    public static String storeOf(String text, Predicate<String> isAStore) {
        Matcher parts = PREFIX.matcher(text);
        return parts.matches() && (parts.group(2) == null || isAStore.test(parts.group(1))) ? parts.group(1) : "";
    }

    /**
     * Parses {@code [store][/directory]=folder}, or just a folder. A text such as {@code /data/year=2026} fits both
     * forms. Both readings are then returned, so that neither real folder is left unmounted.
     *
     * @param store the result of {@link #storeOf} for this text
     * @param placeholders resolves property placeholders in the folder's name
     */
    public static List<MountDeclaration> parse(String text, String store, UnaryOperator<String> placeholders) {
        Matcher parts = PREFIX.matcher(text);
        if (!parts.matches() || text.startsWith("=")) {
            return List.of(whole(text, placeholders));
        }
        String folder = placeholders.apply(parts.group(3)).strip();
        boolean certain = !store.isEmpty() || WHOLE_FOLDER.matcher(folder).matches();
        if (store.isEmpty() && !parts.group(1).isEmpty()) {
            Assert.state(
                    !certain,
                    () -> "The mount \"" + text + "\" has no store to go into, for none is named '" + parts.group(1)
                            + "'. A directory of the primary store starts with a slash, as in \"/in=/data/in\"");
            return List.of(whole(text, placeholders));
        }
        StorePath directory = TestPaths.parse(Objects.requireNonNullElse(parts.group(2), ""));
        MountDeclaration split = new MountDeclaration(text, store, directory, folderOf(folder, text), certain);
        return certain ? List.of(split) : List.of(split, whole(text, placeholders));
    }

    private static MountDeclaration whole(String text, UnaryOperator<String> placeholders) {
        return new MountDeclaration(
                text, "", StorePath.ROOT, folderOf(placeholders.apply(text).strip(), text), true);
    }

    /**
     * Converts a folder's name to a path. It drops {@code file:}, which starts a property that is read as a
     * {@code Resource}.
     */
    private static Path folderOf(String folder, String text) {
        Assert.isTrue(
                !folder.isEmpty(),
                () -> "The mount \"" + text + "\" names no folder. For the working directory, write \".\"");
        Assert.isTrue(
                !folder.matches("(?i)(?!file:)[a-z][a-z0-9+.*-]+:.*"),
                () -> "Only a folder can be mounted, not " + folder);
        return Path.of(folder.replaceFirst("(?i)^file:(//(?=/))?", ""));
    }
}
