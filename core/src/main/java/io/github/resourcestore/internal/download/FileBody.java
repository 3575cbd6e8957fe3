package io.github.resourcestore.internal.download;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.resourcestore.internal.download.DownloadPlan.Part;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.AbstractResource;
import org.springframework.http.HttpHeaders;

/** The body of a response. It reports no file name, because Spring would guess another media type from that. */
public final class FileBody extends AbstractResource {
    private final FileVersion version;
    private final long length;
    private final Supplier<InputStream> content;

    private FileBody(FileVersion version, long length, Supplier<InputStream> content) {
        this.version = version;
        this.length = length;
        this.content = content;
    }

    /**
     * Returns a body of the whole file.
     *
     * @param headers the response's headers
     * @param expected the ranges that Spring MVC will cut out of the body, if any
     */
    public static FileBody whole(FileVersion version, Exchange exchange, HttpHeaders headers, List<Part> expected) {
        Part all = new Part(0, version.file().size());
        return new FileBody(
                version,
                all.length(),
                () -> new PartStream(
                        version,
                        exchange,
                        all,
                        expected,
                        in -> TextCharset.declare(in, headers::getFirst, exchange::setContentType)));
    }

    static FileBody part(FileVersion version, Exchange exchange, Part part) {
        return new FileBody(
                version, part.length(), () -> new PartStream(version, exchange, part, List.of(part), in -> in));
    }

    /** Several parts, as {@code multipart/byteranges}. */
    static FileBody parts(FileVersion version, Exchange exchange, List<Part> parts, String type, String boundary) {
        List<FileBody> pieces = new ArrayList<>();
        for (Part part : parts) {
            String range = part.contentRange(version.file().size());
            pieces.add(text(
                    version,
                    "\r\n--" + boundary + "\r\nContent-Type: " + type + "\r\nContent-Range: " + range + "\r\n\r\n"));
            pieces.add(part(version, exchange, part));
        }
        pieces.add(text(version, "\r\n--" + boundary + "--"));
        return new FileBody(
                version,
                pieces.stream().mapToLong(FileBody::contentLength).sum(),
                () -> new SequenceInputStream(Collections.enumeration(
                        pieces.stream().map(FileBody::getInputStream).toList())));
    }

    private static FileBody text(FileVersion version, String text) {
        byte[] bytes = text.getBytes(ISO_8859_1);
        return new FileBody(version, bytes.length, () -> new ByteArrayInputStream(bytes));
    }

    public FileVersion version() {
        return version;
    }

    @Override
    public boolean exists() {
        return true;
    }

    @Override
    public long contentLength() {
        return length;
    }

    @Override
    public long lastModified() {
        return version.file().lastModified().toEpochMilli();
    }

    @Override
    public InputStream getInputStream() {
        return content.get();
    }

    @Override
    public String getDescription() {
        return "'" + version.file().path() + "' in " + version.store();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FileBody that && version.equals(that.version) && length == that.length;
    }

    @Override
    public int hashCode() {
        return version.file().hashCode();
    }
}
