package io.github.resourcestore.sample;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.SignedRequest;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Profile;
import org.springframework.util.unit.DataSize;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MaxUploadSizeExceededException;

/** The page's API. Content never passes through it: the browser gets signed requests. */
@RestController
@Profile("serve")
class LinkController {
    private static final int PAGE_SIZE = 10;
    private static final Duration VALID_FOR = Duration.ofMinutes(5);

    private final ResourceStore documents;
    private final DataSize largest;

    LinkController(ResourceStore store, @Value("${spring.servlet.multipart.max-file-size}") DataSize largest) {
        this.documents = store.scoped("documents");
        this.largest = largest;
    }

    @PostMapping("/uploads")
    Ticket upload(@RequestBody Announcement file) {
        if (file.size() > largest.toBytes()) {
            throw new MaxUploadSizeExceededException(largest.toBytes());
        }
        SignedRequest upload = documents.signUpload(
                Uploads.nameOf(file.name()), VALID_FOR, file.size(), Uploads.optionsFor(file.type()));
        return new Ticket(upload.method(), upload.uri(), upload.headers(), upload.path());
    }

    /** One file more than a page holds shows whether there is another page. */
    @GetMapping("/links")
    Page links(@RequestParam(defaultValue = "") String after) {
        List<ResourceInfo> found =
                documents.findAfter("**", after).limit(PAGE_SIZE + 1).toList();
        List<Entry> files = found.stream().limit(PAGE_SIZE).map(this::entryOf).toList();
        return new Page(
                files, found.size() > PAGE_SIZE ? files.get(PAGE_SIZE - 1).path() : null);
    }

    @GetMapping("/link")
    Entry link(@RequestParam String path) {
        return entryOf(documents.stat(path).orElseThrow(() -> new ResourceNotFoundException(path)));
    }

    /** The link stays the same for a while, so the browser need not fetch an unchanged file again. */
    private Entry entryOf(ResourceInfo file) {
        return new Entry(
                file.path(),
                file.size(),
                file.lastModified(),
                documents.signCacheableDownload(file.path(), VALID_FOR).uri());
    }

    record Announcement(
            @Nullable String name, long size, @Nullable String type) {}

    record Ticket(String method, URI uri, Map<String, String> headers, String path) {}

    record Entry(String path, long size, Instant lastModified, URI link) {}

    record Page(List<Entry> files, @Nullable String next) {}
}
