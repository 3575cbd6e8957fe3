package io.github.resourcestore.web;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.internal.IoSupplier;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.AbstractResource;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.ResponseStatusException;

/** The version of a file that a response's headers describe. It has no file name, from which Spring would guess another type. */
final class FileVersion extends AbstractResource {
    private final ResourceStore store;
    private final ResourceInfo file;

    FileVersion(ResourceStore store, ResourceInfo file) {
        this.store = store;
        this.file = file;
    }

    @Override
    public boolean exists() {
        return true;
    }

    @Override
    public long contentLength() {
        return file.size();
    }

    @Override
    public long lastModified() {
        return file.lastModified().toEpochMilli();
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return new FilterInputStream(sending(this::open)) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return sending(() -> in.read(bytes, offset, length));
            }

            @Override
            public long skip(long count) throws IOException {
                return sending(() -> in.skip(count));
            }
        };
    }

    private static <T> T sending(IoSupplier<T> step) throws IOException {
        try {
            return step.get();
        } catch (IOException | RuntimeException ex) {
            ServletExchange.withdrawFileHeaders();
            throw ex;
        }
    }

    /** Spring would take a {@code FileNotFoundException} for an empty body. */
    private InputStream open() throws IOException {
        InputStream in;
        try {
            in = store.newInputStream(file.path());
        } catch (ResourceNotFoundException ex) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "The file has just been deleted.", ex);
        }
        boolean unchanged = false;
        try {
            unchanged = store.stat(file.path())
                    .filter(now -> now.version().equals(file.version()))
                    .isPresent();
        } finally {
            if (!unchanged) {
                in.close();
            }
        }
        if (!unchanged) {
            throw new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE, "The file has just changed. Try again.");
        }
        return in;
    }

    @Override
    public String getDescription() {
        return "'" + file.path() + "' in " + store;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FileVersion that && store.equals(that.store) && file.equals(that.file);
    }

    @Override
    public int hashCode() {
        return file.hashCode();
    }
}
