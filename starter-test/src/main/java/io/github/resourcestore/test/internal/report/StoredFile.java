package io.github.resourcestore.test.internal.report;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.log.LogEntry;
import io.github.resourcestore.test.internal.text.Callers;
import io.github.resourcestore.test.internal.text.NearestPaths;
import io.github.resourcestore.test.internal.text.TestPaths;
import io.github.resourcestore.test.internal.text.Visible;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A file that a test looks at, and the explanation if it is not there. */
public final class StoredFile {

    private static final int MOST_CANDIDATES = 20_000;

    private final TestStoreBackend store;
    private final StorePath path;

    public StoredFile(TestStoreBackend store, String path) {
        this.store = store;
        this.path = TestPaths.parse(path);
    }

    public String path() {
        return path.toString();
    }

    public void requireExists() {
        if (!store.direct().exists(path.toString())) {
            throw missing();
        }
    }

    public byte[] bytes() {
        try {
            return store.direct().readBytes(path.toString());
        } catch (ResourceNotFoundException ex) {
            throw missing();
        }
    }

    public ResourceMetadata metadata() {
        try {
            return store.direct().metadata(path.toString());
        } catch (ResourceNotFoundException ex) {
            throw missing();
        }
    }

    public String text(Charset charset) {
        ByteBuffer bytes = ByteBuffer.wrap(bytes());
        try {
            return charset.newDecoder().decode(bytes).toString();
        } catch (CharacterCodingException ex) {
            throw new AssertionError(
                    "Expected " + this + " to be " + charset + " text, but it is malformed at byte offset "
                            + bytes.position() + ". Pass its charset to hasContent, or assert on its bytes.",
                    ex);
        }
    }

    public long commits() {
        return store.recorded().history().commitCount(path.toString());
    }

    public List<byte[]> versions() {
        return store.recorded().history().versions(path.toString());
    }

    public List<byte[]> chunks() {
        return store.recorded()
                .history()
                .chunks(path.toString())
                .orElseThrow(() -> new AssertionError("Expected " + this
                        + " to have chunks, but its content was seeded, copied or moved there, not written."
                        + timeline()));
    }

    public String timeline() {
        return store.timeline();
    }

    private AssertionError missing() {
        return new AssertionError("Expected " + this + " to exist, but it does not." + clues());
    }

    /** Returns lines for a failure message on why this file may be missing. */
    String clues() {
        StringBuilder message = new StringBuilder();
        TestPaths.misreading(path.toString()).ifPresent(message::append);
        message.append(FilePattern.hintForLiteral(store, path.toString()));
        if (!store.direct().list(path.toString()).isEmpty()) {
            message.append("\nIt is a directory. Use directory(path) for that.");
        }
        for (TestStoreBackend other : store.others()) {
            if (other.direct().exists(path.toString())) {
                message.append("\nIt exists in ").append(other.title()).append('.');
            }
        }
        store.session()
                .similarTo(path)
                .ifPresent(twin -> message.append('\n').append(twin).append('.'));
        Optional<LogEntry> lastWrite = store.session().log().recent().stream()
                .filter(operation -> operation.type() == OperationType.WRITE
                        && operation.path().equals(path.toString()))
                .reduce((earlier, later) -> later);
        lastWrite.ifPresent(write -> message.append(explain(write)));
        return message + nearestFiles(store, path.toString()) + timeline();
    }

    static String nearestFiles(TestStoreBackend store, String path) {
        List<String> files = store.direct()
                .find("**")
                .limit(MOST_CANDIDATES)
                .map(ResourceInfo::path)
                .toList();
        return files.isEmpty()
                ? "\nThe " + store.kind() + " has no files."
                : Visible.paths("Nearest files:", NearestPaths.of(path, files, Function.identity()));
    }

    private String explain(LogEntry write) {
        return switch (write.outcome()) {
            case OPEN ->
                store.session().log().openStreams().stream()
                        .filter(stream -> stream.operation() == write)
                        .findFirst()
                        .map(stream -> "\nA write to it was never closed, so nothing is committed. It was opened at "
                                + Callers.line(stream.opening()) + ".")
                        .orElse("");
            case ABORTED ->
                "\nA write to it was aborted after " + Visible.count(write.bytes(), "byte")
                        + ", by abort() or by an exception from its handler.";
            case FAILED -> "\nA write to it failed.";
            case SUCCEEDED, FAILED_AFTER_COMMIT -> "\nIt was written, and then deleted or moved.";
        };
    }

    @Override
    public String toString() {
        return "file " + Visible.path(path.toString());
    }
}
