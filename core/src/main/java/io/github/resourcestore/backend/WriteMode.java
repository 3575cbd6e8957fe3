package io.github.resourcestore.backend;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.WriteOption;
import java.nio.file.FileAlreadyExistsException;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options of one write, checked and combined. */
public final class WriteMode {

    /** Creates or replaces, without a condition. */
    public static final WriteMode REPLACE = new WriteMode(Set.of());

    private final Set<WriteOption> options;
    private final boolean createsNew;
    private final boolean appends;
    private final @Nullable String expectedVersion;

    private WriteMode(Set<WriteOption> options) {
        List<String> versions = options.stream()
                .flatMap(option -> option.expectedVersion().stream())
                .toList();
        if (versions.size() + (options.contains(CREATE_NEW) ? 1 : 0) > 1) {
            throw new IllegalArgumentException(
                    "The options " + options + " contradict each other: give at most one of CREATE_NEW and ifVersion");
        }
        this.options = options;
        this.createsNew = options.contains(CREATE_NEW);
        this.appends = options.contains(APPEND);
        this.expectedVersion = versions.isEmpty() ? null : versions.get(0);
    }

    /**
     * Combines options.
     *
     * @throws IllegalArgumentException if they contradict each other
     */
    public static WriteMode of(WriteOption... options) {
        return options.length == 0
                ? REPLACE
                : new WriteMode(Collections.unmodifiableSet(new LinkedHashSet<>(List.of(options))));
    }

    /** The options as they were given. */
    public Set<WriteOption> options() {
        return options;
    }

    /** Whether the file must not exist yet. */
    public boolean createsNew() {
        return createsNew;
    }

    /** Whether the content goes after the file's present content. */
    public boolean appends() {
        return appends;
    }

    /** The version that the file must have, if any. */
    public Optional<String> expectedVersion() {
        return Optional.ofNullable(expectedVersion);
    }

    /**
     * Tests the conditions against a file.
     *
     * @param current the file at that path now, or null if there is none
     * @throws FileAlreadyExistsException if a condition fails
     */
    public void check(StorePath path, @Nullable ResourceInfo current) throws FileAlreadyExistsException {
        if (current != null && createsNew()) {
            throw new FileAlreadyExistsException(
                    path.toString(), null, "the file already exists, and CREATE_NEW was given");
        }
        if (expectedVersion != null && (current == null || !current.version().equals(expectedVersion))) {
            String reason = current == null
                    ? "the file does not exist, and ifVersion was given"
                    : "the file no longer has the version given to ifVersion; read it again and retry";
            throw new FileAlreadyExistsException(path.toString(), null, reason);
        }
    }
}
