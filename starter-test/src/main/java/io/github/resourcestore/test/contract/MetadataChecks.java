package io.github.resourcestore.test.contract;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.internal.MetadataRules;
import java.io.PipedInputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** The contract's tests of metadata, on a store that is empty and keeps it. */
final class MetadataChecks {
    private static final WriteOption TYPE = WriteOption.contentType("application/x-report");
    private static final WriteOption OWNER = WriteOption.metadata("owner", "accounts");

    private static final Map<String, String> ALL = Map.of(
            "Content-Type", "application/x-report",
            "Cache-Control", "private, max-age=60",
            "Content-Disposition", "attachment; filename=\"a b.txt\"",
            "Content-Encoding", "br",
            "owner", "accounts",
            "original_name", "résumé 😀.txt");

    private final ResourceStore store;

    /** Skips the test if the store refuses metadata, as it may, provided that it has then written nothing. */
    MetadataChecks(ResourceStore store) {
        this.store = store;
        try {
            store.writeString("trial", "", OWNER);
        } catch (ResourceStoreException ex) {
            if (!String.valueOf(ex.getMessage()).contains(MetadataRules.UNSUPPORTED)) {
                throw ex;
            }
            assertThat(store.list("")).isEmpty();
            Assumptions.abort(String.valueOf(ex.getMessage()));
        }
        store.delete("trial");
    }

    private static WriteOption[] allAnd(WriteOption... more) {
        return Stream.concat(Stream.of(ResourceMetadata.of("", ALL).toOptions()), Stream.of(more))
                .toArray(WriteOption[]::new);
    }

    private void assertHasAll(String path, String... changes) {
        Map<String, String> expected = new HashMap<>(ALL);
        for (int i = 0; i < changes.length; i += 2) {
            expected.put(changes[i], changes[i + 1]);
        }
        assertThat(store.metadata(path)).as(path).isEqualTo(ResourceMetadata.of(path, expected));
    }

    private void assertHasNone(String path) {
        assertThat(store.metadata(path)).as(path).isEqualTo(ResourceMetadata.of(path, Map.of()));
    }

    void everyWriteStoresIt(byte[] large) {
        store.writeString("small", "a", allAnd());
        store.writeBytes("large", large, allAnd());
        store.write("streamed", out -> out.write(large), allAnd());
        store.writeString("created", "", allAnd(CREATE_NEW));
        store.writeString("appended", "a", allAnd(APPEND));
        store.writeBytes(
                "updated",
                large,
                allAnd(WriteOption.ifVersion(store.writeString("updated", "a").version())));
        store.writeString("large", "more", APPEND);
        assertThat(store.find("*").map(ResourceInfo::path)).hasSize(6).allSatisfy(this::assertHasAll);
        assertThatExceptionOfType(ResourceNotFoundException.class).isThrownBy(() -> store.metadata("missing"));
    }

    void aReplacementStartsAfresh() {
        for (String path : List.of("a.txt", "b.txt", "c.txt", "d.txt")) {
            store.writeString(path, "old", allAnd());
        }
        store.writeString("a.txt", "new");
        store.copy("a.txt", "b.txt");
        assertHasNone("a.txt");
        assertHasNone("b.txt");
        store.move("a.txt", "c.txt");
        assertHasNone("c.txt");
        store.writeString("d.txt", "new", TYPE);
        assertThat(store.metadata("d.txt").toOptions()).containsExactly(TYPE);
    }

    void aFailedWriteLeavesIt() {
        store.writeString("a", "old", allAnd());
        WriteOption other = WriteOption.metadata("owner", "sales");
        for (WriteOption[] options : new WriteOption[][] {{other}, {other, APPEND}, {other, CREATE_NEW}}) {
            assertThatExceptionOfType(ResourceStoreException.class)
                    .isThrownBy(() -> store.writeFrom("a", PipedInputStream::new, options));
        }
        assertHasAll("a");
    }

    void appendCopyAndMoveKeepIt() {
        store.writeString("a.txt", "a", allAnd());
        store.writeString("a.txt", "b", APPEND, WriteOption.metadata("part", "2"));
        assertHasAll("a.txt", "part", "2");
        store.copy("a.txt", "b.pdf");
        store.copy("a.txt", "c.pdf", CREATE_NEW, WriteOption.cacheControl("no-store"));
        store.copy("a.txt", "d.pdf", APPEND);
        assertHasAll("b.pdf", "part", "2");
        assertHasAll("c.pdf", "part", "2", "Cache-Control", "no-store");
        assertHasAll("d.pdf", "part", "2");
        store.move("b.pdf", "e");
        store.move("c.pdf", "f", WriteOption.metadata("part", "3"));
        assertHasAll("e", "part", "2");
        assertHasAll("f", "part", "3", "Cache-Control", "no-store");
        store.writeString("log", "x", OWNER);
        store.move("e", "log", APPEND, TYPE);
        assertThat(store.metadata("log").toOptions()).containsExactlyInAnyOrder(OWNER, TYPE);
        assertThat(store.readString("log")).isEqualTo("xab");
    }

    void aCopyOntoItselfSetsIt() {
        store.writeString("a", "kept", allAnd());
        store.copy("a", "a", WriteOption.metadata("owner", "sales"));
        assertHasAll("a", "owner", "sales");
        assertThat(store.readString("a")).isEqualTo("kept");
    }

    void onlyAGuessedTypeFollowsTheExtension() {
        store.writeString("guessed.png", "a", OWNER);
        store.writeString("given.png", "a", WriteOption.contentType("image/png"));
        store.copy("guessed.png", "guessed.pdf");
        store.copy("given.png", "given");
        store.copy("given", "again.png");
        store.move("again.png", "given.pdf");
        assertThat(Stream.of("guessed.pdf", "given", "given.pdf")
                        .map(path -> store.metadata(path).contentType()))
                .containsExactly("application/pdf", "image/png", "image/png");
        assertThat(store.metadata("given.png").custom()).isEmpty();
    }

    void awkwardValuesComeBack() {
        Map<String, String> values = new HashMap<>();
        for (String value : List.of(
                "", " a ", "a  b", "a=b,c;\"d\"\\", "=?UTF-8?B?YQ==?=", "UTF-8''%41", "100%+", "ÿ", "e\u0301\u2028")) {
            values.put("k_" + values.size(), value);
        }
        store.writeString("a", "", ResourceMetadata.of("a", values).toOptions());
        store.copy("a", "b");
        assertThat(store.metadata("b").custom()).isEqualTo(values);
    }

    void theLimitsHold() {
        Map<String, String> most = new HashMap<>();
        IntStream.range(10, 74).forEach(i -> most.put("k" + i, "v".repeat(29)));
        most.put("Content-Disposition", "attachment; filename=" + "n".repeat(1515));
        store.writeString("a", "a", ResourceMetadata.of("a", most).toOptions());
        WriteOption longer = WriteOption.metadata("k10", "v".repeat(30));
        assertThat(List.<Runnable>of(
                        () -> store.writeString("a", "b", APPEND, longer),
                        () -> store.copy("a", "b", longer),
                        () -> store.move("a", "b", longer)))
                .allSatisfy(change -> assertThatIllegalArgumentException()
                        .isThrownBy(change::run)
                        .withMessageContaining("at most 2048 bytes"));
        assertThat(store.find("*").map(file -> file.path() + file.size())).containsExactly("a1");
        assertThat(store.metadata("a")).isEqualTo(ResourceMetadata.of("a", most));
    }
}
