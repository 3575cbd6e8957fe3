package io.github.resourcestore;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes how a write treats an existing file. Without options, a write creates or replaces. */
public final class WriteOption {

    /** Write only if the file does not exist. Of racing writers, exactly one wins. */
    public static final WriteOption CREATE_NEW = new WriteOption("CREATE_NEW", null);

    /** Add to the end of the file, creating it if needed. Concurrent appends are all kept, none interleaved. */
    public static final WriteOption APPEND = new WriteOption("APPEND", null);

    private final String name;
    private final @Nullable String version;

    private WriteOption(String name, @Nullable String version) {
        this.name = name;
        this.version = version;
    }

    /**
     * Write only if the file exists and still has this {@link ResourceInfo#version()}. Take the version before reading
     * the content that the write is based on. It cannot be combined with {@link #CREATE_NEW}.
     */
    public static WriteOption ifVersion(String version) {
        Objects.requireNonNull(version, "version must not be null");
        return new WriteOption("ifVersion(" + version + ")", version);
    }

    /** The version given to {@link #ifVersion}; empty for the other options. */
    public Optional<String> expectedVersion() {
        return Optional.ofNullable(version);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WriteOption option && name.equals(option.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
