package io.github.resourcestore.backend;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.internal.MetadataRules;
import java.nio.file.FileAlreadyExistsException;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options of one write, checked and combined. */
public final class WriteMode {

    /** Creates or replaces, without a condition. */
    public static final WriteMode REPLACE = new WriteMode(Set.of(), Map.of());

    private final Set<WriteOption> options;
    private final boolean createsNew;
    private final boolean appends;
    private final @Nullable String expectedVersion;

    private final Map<String, String> metadata;

    private WriteMode(Set<WriteOption> options, Map<String, String> metadata) {
        List<String> versions = options.stream()
                .flatMap(option -> option.expectedVersion().stream())
                .toList();
        if (versions.size() + (options.contains(CREATE_NEW) ? 1 : 0) > 1) {
            throw new IllegalArgumentException(
                    "The options " + options + " contradict each other: give at most one of CREATE_NEW and ifVersion");
        }
        this.options = options;
        this.metadata = metadata;
        this.createsNew = options.contains(CREATE_NEW);
        this.appends = options.contains(APPEND);
        this.expectedVersion = versions.isEmpty() ? null : versions.get(0);
    }

    /**
     * Combines options. Of two that set the same metadata, the later counts.
     *
     * @throws IllegalArgumentException if they contradict each other, or hold too much metadata
     */
    public static WriteMode of(WriteOption... options) {
        if (options.length == 0) {
            return REPLACE;
        }
        Set<WriteOption> distinct = new LinkedHashSet<>();
        Map<String, String> metadata = new HashMap<>();
        for (WriteOption option : List.of(options)) {
            option.metadataEntry().ifPresent(entry -> {
                if (metadata.put(entry.getKey(), entry.getValue()) != null) {
                    distinct.removeIf(earlier ->
                            earlier.metadataEntry().map(Map.Entry::getKey).equals(Optional.of(entry.getKey())));
                }
            });
            distinct.add(option);
        }
        MetadataRules.checkSize(metadata);
        return new WriteMode(Collections.unmodifiableSet(distinct), Map.copyOf(metadata));
    }

    /**
     * Returns this mode with a file's existing metadata added, for an append, a copy or a move.
     *
     * @param kept the existing metadata; an entry that this mode sets overrides the one with the same key
     * @throws IllegalArgumentException if the combined metadata exceeds the size limits
     */
    public WriteMode keeping(Map<String, String> kept) {
        if (kept.isEmpty()) {
            return this;
        }
        Map<String, String> all = new HashMap<>(kept);
        all.putAll(metadata);
        if (!metadata.isEmpty()) {
            MetadataRules.checkSize(all);
        }
        return new WriteMode(options, Map.copyOf(all));
    }

    /**
     * The metadata to store: headers under their names, such as {@code Content-Type}, and custom entries under their
     * keys.
     */
    public Map<String, String> metadata() {
        return metadata;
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
