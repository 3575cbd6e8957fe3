package io.github.resourcestore.support;

import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.DownloadHeaders;
import io.github.resourcestore.internal.HeaderText;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.link.Link;
import io.github.resourcestore.internal.link.Links;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * One request to sign a download or an upload. S3's limits apply on every back end. The storage signs if it can, and
 * otherwise the application does.
 */
final class SigningRequest {
    private static final Duration LONGEST = Duration.ofDays(7);
    private static final long LARGEST_UPLOAD = 5L << 30;

    private final OperationContext call;
    private final StorageBackend backend;
    private final Links links;
    private final Duration validFor;

    SigningRequest(OperationContext call, StorageBackend backend, Links links, Duration validFor) {
        Objects.requireNonNull(validFor, "validFor must not be null");
        Assert.isTrue(
                validFor.toSeconds() >= 1 && validFor.compareTo(LONGEST) <= 0,
                () -> "A signed request must be valid for one second to seven days, not " + validFor);
        this.call = call;
        this.backend = backend;
        this.links = links;
        this.validFor = validFor;
    }

    SignedRequest attachment(@Nullable String fileName) {
        return download(DownloadHeaders.attachmentName(fileName, call.file().toString()));
    }

    SignedRequest download(@Nullable String fileName) {
        StorePath file = call.file();
        String disposition = fileName == null ? null : HeaderText.disposition("attachment", fileName);
        return sign(
                link("GET", file, links.now().plus(validFor), fileName, 0, WriteMode.REPLACE),
                () -> backend.signDownload(file, validFor, disposition));
    }

    /**
     * Signs a download that is identical throughout one period. Periods are counted from the epoch, in whole seconds
     * because S3 signs in those.
     */
    SignedRequest cacheableDownload() {
        long period = validFor.toSeconds();
        Duration life = Duration.ofSeconds(2 * period);
        Assert.isTrue(
                life.compareTo(LONGEST) <= 0,
                () ->
                        "A cacheable link lasts for up to two periods and at most seven days, so its period can be at most 84 hours, not "
                                + validFor);
        Instant start = Instant.ofEpochSecond(Math.floorDiv(links.now().getEpochSecond(), period) * period);
        StorePath file = call.file();
        return sign(
                link("GET", file, start.plus(life), null, 0, WriteMode.REPLACE),
                () -> backend.signDownloadAt(file, start, life));
    }

    SignedRequest upload(long size, WriteOption... options) {
        Assert.isTrue(
                size >= 0 && size <= LARGEST_UPLOAD,
                () -> "A signed upload must have from 0 bytes to 5 GiB, not " + size);
        WriteMode mode = WriteMode.of(options);
        Assert.isTrue(!mode.appends(), "A signed upload cannot APPEND");
        StorePath file = call.target();
        return sign(
                link("PUT", file, links.now().plus(validFor), null, size, mode),
                () -> backend.signUpload(file, validFor, size, mode));
    }

    private Link link(
            String method, StorePath file, Instant expires, @Nullable String fileName, long size, WriteMode mode) {
        StorePath scope = file.scope();
        return new Link(method, scope.toString(), scope.relativize(file.toString()), expires, fileName, size, mode);
    }

    private SignedRequest sign(Link link, IoSupplier<Optional<SignedRequest>> byStorage) {
        call.requireMetadata(", which a signed request needs");
        SignedRequest request = call.get(byStorage)
                .map(signed -> SignedRequest.of(
                        signed.method(), signed.uri(), signed.headers(), link.path(), signed.expiresAt()))
                .or(() -> call.get(() -> links.sign(link)))
                .orElseThrow(
                        () -> call.refusal(
                                "the application has to serve this store's links. Set resource-store.signing.secret"
                                        + " to 32 or more random characters. A store that is built by hand must be a singleton bean, before it is scoped"));
        links.note(request);
        return request;
    }
}
