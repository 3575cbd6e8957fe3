package io.github.resourcestore.sample;

import static io.github.resourcestore.WriteOption.CREATE_NEW;

import io.github.resourcestore.WriteOption;
import org.jspecify.annotations.Nullable;

/** What becomes of the name and the type that a client gives its file. */
final class Uploads {
    private Uploads() {}

    /** Folders are dropped, the path rules check the rest, and the scope contains it. */
    static String nameOf(@Nullable String given) {
        return given == null ? "" : given.replaceAll(".*[/\\\\]", "");
    }

    /** A client that does not know the type sends none, or the most general one. The extension then decides. */
    static WriteOption[] optionsFor(@Nullable String type) {
        return type == null || type.isEmpty() || type.equals("application/octet-stream")
                ? new WriteOption[] {CREATE_NEW}
                : new WriteOption[] {CREATE_NEW, WriteOption.contentType(type)};
    }
}
