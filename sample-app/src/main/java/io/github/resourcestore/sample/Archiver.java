package io.github.resourcestore.sample;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Service;
import tools.jackson.databind.json.JsonMapper;

/**
 * Bundles and indexes the files of the inbox, of any kind and size. One that cannot be read is reported, and stops no
 * other.
 */
@Service
class Archiver {

    private final ResourceStore inbox;
    private final ResourceStore archive;

    Archiver(@Qualifier("inbox") ResourceStore inbox, ResourceStore archive) {
        this.inbox = inbox;
        this.archive = archive;
    }

    Result archive() {
        List<ResourceInfo> files = inbox.find("**").toList();
        Result result = new Result(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        // A mistyped folder looks empty, and must not cost the last archive.
        if (files.isEmpty()) {
            return result;
        }
        // If anything in here throws, the old bundle stays, although the ZIP stream is closed.
        result.written.add(archive.write("bundle.zip", out -> {
            try (ZipOutputStream zip = new ZipOutputStream(out)) {
                for (ResourceInfo file : files) {
                    add(file, zip, result);
                }
                if (result.documents.isEmpty()) {
                    throw new IOException("no file of the inbox could be read. " + result.errors.get(0));
                }
            }
        }));
        if (result.errors.isEmpty()) {
            archive.delete("errors.txt");
        } else {
            result.written.add(archive.writeString("errors.txt", String.join("\n", result.errors) + "\n"));
        }
        // The index comes last, so that it never names a document that is not in the bundle yet.
        result.written.add(archive.writeBytes(
                "index.json",
                JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsBytes(result.documents)));
        return result;
    }

    /** The inbox is read once, into a local copy. A read that breaks off thus leaves no half entry in the bundle. */
    private void add(ResourceInfo file, ZipOutputStream zip, Result result) throws IOException {
        try {
            result.documents.add(inbox.withLocalCopy(file.path(), copy -> {
                try {
                    return bundle(file, copy, zip, result);
                } catch (IOException ex) {
                    // Unchecked, it passes through the store: a failure of the bundle is none of this document.
                    throw new UncheckedIOException(ex);
                }
            }));
        } catch (ResourceStoreException ex) {
            result.errors.add("Skipped: " + ex.getMessage());
        } catch (UncheckedIOException ex) {
            throw new IOException(ex.getMessage(), ex);
        }
    }

    private static Document bundle(ResourceInfo file, Path copy, ZipOutputStream zip, Result result)
            throws IOException {
        ZipEntry entry = new ZipEntry(file.path());
        entry.setTime(file.lastModified().toEpochMilli());
        zip.putNextEntry(entry);
        MessageDigest digest = sha256();
        Files.copy(copy, new DigestOutputStream(zip, digest));
        String hash = HexFormat.of().formatHex(digest.digest());
        // A store over the copy's folder decodes it by the same rules as the inbox would.
        ResourceStore local = new DefaultResourceStore(new DiskBackend(Objects.requireNonNull(copy.getParent())));
        try (Reader text = local.newReader(String.valueOf(copy.getFileName()))) {
            TextCounts counts = TextCounts.of(text);
            return new Document(file.path(), counts.lines(), counts.words(), hash);
        } catch (IOException ex) {
            String message = String.valueOf(ex.getMessage());
            result.errors.add("'" + file.path() + "' is bundled without counts: "
                    + message.substring(message.indexOf("]: ") + 3));
            return new Document(file.path(), null, null, hash);
        }
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException ex) {
            throw new IllegalStateException("Every JVM has SHA-256", ex);
        }
    }

    record Result(List<Document> documents, List<String> errors, List<ResourceInfo> written) {}
}
