package io.github.resourcestore.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.support.StoreSettings;
import io.github.resourcestore.test.internal.compare.ContentDiff;
import io.github.resourcestore.test.internal.compare.JsonDiff;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import io.github.resourcestore.test.internal.report.StoredFile;
import io.github.resourcestore.test.internal.report.ZipArchive;
import io.github.resourcestore.test.internal.text.Visible;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractByteArrayAssert;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.Assertions;
import org.assertj.core.api.Descriptable;
import org.assertj.core.api.ListAssert;
import org.assertj.core.api.SoftAssertions;
import org.assertj.core.api.WritableAssertionInfo;
import org.assertj.core.description.Description;
import org.opentest4j.AssertionFailedError;
import org.springframework.util.Assert;

/**
 * Assertions on a file that exists. Content is compared exactly, byte-order marks and line ends included. For AssertJ's
 * general assertions, such as {@code isNotEqualTo}, call {@link #content()} first; on this object they would not see
 * the content.
 */
public final class StoredFileAssert implements Descriptable<StoredFileAssert> {

    private final WritableAssertionInfo info;

    private final StoredFile file;
    private final Verifier verifier;

    StoredFileAssert(StoredFile file, WritableAssertionInfo info, Verifier verifier) {
        this.info = info;
        this.file = file;
        this.verifier = verifier;
    }

    @Override
    public StoredFileAssert describedAs(Description description) {
        info.description(description);
        return this;
    }

    /** Asserts that the file is exactly this text in UTF-8. */
    public StoredFileAssert hasContent(String expected) {
        return hasContent(expected, UTF_8);
    }

    /** Asserts that the file is exactly this text in a charset. */
    public StoredFileAssert hasContent(String expected, Charset charset) {
        return verified(() -> ContentDiff.requireSameText(differs("content"), expected, file.text(charset)));
    }

    /** Like {@link #hasContent(String)}, but treats LF, CRLF and CR as equal. */
    public StoredFileAssert hasContentIgnoringLineEnds(String expected) {
        return verified(() -> ContentDiff.requireSameText(
                differs("content, apart from line ends"),
                ContentDiff.withLineFeeds(expected),
                ContentDiff.withLineFeeds(file.text(UTF_8))));
    }

    /**
     * Asserts that the file has exactly these lines, however they end.
     *
     * @throws IllegalArgumentException if an expected line holds a line end
     */
    public StoredFileAssert hasLines(String... expected) {
        Assert.isTrue(
                Stream.of(expected).noneMatch(line -> line.contains("\n") || line.contains("\r")),
                "Give each line without its line end, or use hasContent");
        return verified(() -> ContentDiff.requireSameText(
                differs("lines"),
                joined(Stream.of(expected)),
                joined(file.text(UTF_8).lines())));
    }

    private static String joined(Stream<String> lines) {
        return lines.map(line -> line + "\n").collect(Collectors.joining());
    }

    /** Asserts that the file is exactly these bytes. */
    public StoredFileAssert hasBinaryContent(byte[] expected) {
        Objects.requireNonNull(expected, "expected must not be null");
        return verified(() -> ContentDiff.requireSameBytes(differs("bytes"), expected, file.bytes()));
    }

    /**
     * Asserts that the file is strictly valid JSON with the same values. Layout, key order and the notation of numbers
     * are ignored.
     *
     * @throws IllegalArgumentException if the expected text is not strictly valid JSON
     */
    public StoredFileAssert hasJsonContent(String expected) {
        return verified(() -> JsonDiff.requireSame(file.toString(), expected, file.text(UTF_8)));
    }

    /**
     * Asserts that the content type is exactly this text: the stored type, or else the one for the file's extension.
     */
    public StoredFileAssert hasContentType(String expected) {
        Objects.requireNonNull(expected, "expected must not be null");
        return verified(() -> {
            String actual = file.metadata().contentType();
            if (!actual.equals(expected)) {
                throw new AssertionFailedError(
                        "Expected " + file + " to have the content type " + Visible.path(expected) + ", but it has "
                                + Visible.path(actual) + "." + file.timeline(),
                        expected,
                        actual);
            }
        });
    }

    /** Asserts that the file's custom metadata has this key with this value. */
    public StoredFileAssert hasMetadata(String key, String expected) {
        Objects.requireNonNull(key, "key must not be null");
        Objects.requireNonNull(expected, "expected must not be null");
        return verified(() -> {
            Map<String, String> custom = file.metadata().custom();
            String actual = custom.get(key);
            if (!expected.equals(actual)) {
                String found = actual != null
                        ? "it is " + Visible.path(actual)
                        : custom.isEmpty()
                                ? "it has no custom metadata"
                                : "its keys are " + String.join(", ", custom.keySet());
                throw new AssertionFailedError(
                        "Expected " + file + " to have the metadata " + key + " = " + Visible.path(expected) + ", but "
                                + found + "." + file.timeline(),
                        expected,
                        actual);
            }
        });
    }

    /** Asserts how many writes, copies and moves committed a version at this path. Seeding does not count. */
    public StoredFileAssert wasWrittenTimes(int expected) {
        return verified(() -> {
            long commits = file.commits();
            if (commits != expected) {
                throw new AssertionFailedError(
                        "Expected " + file + " to be written " + Visible.count(expected, "time")
                                + ", but it was written " + Visible.count(commits, "time") + "." + file.timeline(),
                        expected,
                        commits);
            }
        });
    }

    /** Asserts that the versions committed at this path are these UTF-8 texts, oldest first. */
    public StoredFileAssert hasHistory(String... expected) {
        return verified(() -> {
            List<byte[]> versions = file.versions();
            for (int i = 0; i < Math.min(expected.length, versions.size()); i++) {
                byte[] wanted = expected[i].getBytes(UTF_8);
                if (!Arrays.equals(wanted, versions.get(i))) {
                    throw new AssertionError("Expected version " + (i + 1) + " of " + file
                            + " to have the given content.\n" + ContentDiff.of(wanted, versions.get(i)));
                }
            }
            if (expected.length != versions.size()) {
                throw new AssertionError("Expected " + file + " to have " + Visible.count(expected.length, "version")
                        + ", but it has " + versions.size() + "." + file.timeline());
            }
        });
    }

    /** Goes on with AssertJ's assertions on the exact UTF-8 text. */
    public AbstractStringAssert<?> content() {
        return verifier.goOn(
                info, file.toString(), () -> file.text(UTF_8), "", Assertions::assertThat, SoftAssertions::assertThat);
    }

    /** Goes on with AssertJ's assertions on the bytes. */
    public AbstractByteArrayAssert<?> bytes() {
        return verifier.goOn(
                info, file.toString(), file::bytes, new byte[0], Assertions::assertThat, SoftAssertions::assertThat);
    }

    /** Goes on with AssertJ's assertions on the lines, without their ends. */
    public ListAssert<String> lines() {
        return goOnWithList(() -> file.text(UTF_8).lines().toList());
    }

    /**
     * Goes on with AssertJ's assertions on the pieces in which the last write reached the store, one for each non-empty
     * {@code write} call, as UTF-8. A byte that is not valid within its piece shows as {@code \xE9}.
     */
    public ListAssert<String> chunks() {
        return goOnWithList(
                () -> file.chunks().stream().map(StoredFileAssert::decodeChunk).toList());
    }

    private static String decodeChunk(byte[] chunk) {
        ByteBuffer bytes = ByteBuffer.wrap(chunk);
        CharBuffer text = CharBuffer.allocate(4 * chunk.length);
        CharsetDecoder decoder = UTF_8.newDecoder();
        while (decoder.decode(bytes, text, true).isError()) {
            text.put("\\x%02X".formatted(bytes.get()));
        }
        return text.flip().toString();
    }

    /**
     * Asserts at once that the file is a finished ZIP archive with intact entries, as {@code .xlsx}, {@code .docx} and
     * {@code .jar} files are too, and goes on with assertions on its files. Those on operations and history throw an
     * {@code IllegalStateException} there. It also fails for an archive that unpacks to more than 256 MB or has more
     * than 100,000 entries, and for an entry whose name is repeated or is no plain relative path.
     */
    public ResourceStoreAssert asZip() {
        CapturingResourceStore entries =
                new CapturingResourceStore(TestStoreBackend.forArchive(), StoreSettings.DEFAULTS);
        boolean unpacked = verifier.verify(
                info, () -> ZipArchive.unpack(file, entries.backend().direct()));
        ResourceStoreAssert next = new ResourceStoreAssert(entries, verifier.after(unpacked));
        Verifier.describe(next.info, info, "in the archive " + Visible.path(file.path()));
        return next;
    }

    private ListAssert<String> goOnWithList(Supplier<List<String>> value) {
        return verifier.goOnWithList(info, file.toString(), value);
    }

    private String differs(String what) {
        return "Expected " + file + " to have the given " + what + ".";
    }

    private StoredFileAssert verified(Runnable check) {
        verifier.verify(info, check);
        return this;
    }
}
