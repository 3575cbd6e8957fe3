package io.github.resourcestore.sample;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Service;
import tools.jackson.databind.json.JsonMapper;

/** Bundles and indexes the documents of the inbox. One that cannot be read is reported, and stops no other. */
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

    private void add(ResourceInfo file, ZipOutputStream zip, Result result) throws IOException {
        byte[] bytes;
        try {
            bytes = inbox.readBytes(file.path());
            result.documents.add(Document.of(file.path(), inbox.readString(file.path()), bytes));
        } catch (ResourceStoreException ex) {
            result.errors.add(String.valueOf(ex.getMessage()));
            return;
        }
        ZipEntry entry = new ZipEntry(file.path());
        entry.setTime(file.lastModified().toEpochMilli());
        zip.putNextEntry(entry);
        zip.write(bytes);
    }

    record Result(List<Document> documents, List<String> errors, List<ResourceInfo> written) {}
}
