package io.github.resourcestore.backend.resource;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.backend.RangeStream;
import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Iterator;
import java.util.Optional;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.UrlResource;
import org.springframework.core.io.WritableResource;

/**
 * A back end for a protocol that offers only the {@link Resource} interface: one file at a time, with no listing and no
 * conditions.
 */
final class SingleResourceBackend implements StorageBackend {

    private static final String USER_INFO = "//[^/]*@";

    private final ResourceLoader loader;
    private final String base;
    private final Resource root;

    SingleResourceBackend(ResourceLoader loader, String base, Resource root) {
        this.loader = loader;
        this.base = base;
        this.root = root;
    }

    /** Returns the location without any user name and password. */
    @Override
    public String location() {
        return base.replaceFirst(USER_INFO, "//");
    }

    @Override
    public URI uri(StorePath path) {
        return URI.create(location().replace(" ", "%20") + (base.endsWith(":") ? "/" : "") + path.toUriPath());
    }

    private Resource resource(StorePath path) {
        return loader.getResource(base + (root instanceof UrlResource ? path.toUriPath() : path.toString()));
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        try {
            return lookUp(path);
        } catch (IOException ex) {
            throw withoutPassword(ex);
        }
    }

    /**
     * Removes the credentials from an exception, since a resource's errors quote its whole URL. The original is not
     * attached as the cause, because that would be logged too.
     */
    private IOException withoutPassword(IOException ex) {
        return location().equals(base) ? ex : new IOException(ex.toString().replaceAll(USER_INFO, "//"));
    }

    private Optional<ResourceInfo> lookUp(StorePath path) throws IOException {
        Resource resource = resource(path);
        if (resource.isReadable()) {
            return Optional.of(describe(path, resource, resource.contentLength()));
        }
        if (!(resource instanceof UrlResource) || resource.isFile()) {
            return Optional.empty();
        }
        // A URL is also "not readable" when it is empty or its server fails. Opening it tells these apart.
        try (InputStream in = resource.getInputStream()) {
            return Optional.of(describe(path, resource, in.transferTo(OutputStream.nullOutputStream())));
        } catch (FileNotFoundException ex) {
            return Optional.empty();
        }
    }

    private static ResourceInfo describe(StorePath path, Resource resource, long size) {
        long modified;
        try {
            modified = resource.lastModified();
        } catch (IOException ex) {
            // Many resources have no modification time.
            modified = 0;
        }
        return ResourceInfo.file(path.toString(), size, Instant.ofEpochMilli(modified), modified + "-" + size);
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        Resource resource = resource(path);
        try {
            // The size is left unknown: asking for it may read the whole resource.
            return RangeStream.open(resource.getInputStream(), -1, offset, length);
        } catch (IOException ex) {
            throw ex instanceof FileNotFoundException && !resource.exists()
                    ? new NoSuchFileException(path.toString())
                    : withoutPassword(ex);
        }
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        if (!mode.options().isEmpty()) {
            throw unsupported("honour " + mode.options() + " atomically");
        }
        if (!(resource(path) instanceof WritableResource target)) {
            throw new IOException("the store is read-only, because this protocol gives no WritableResource");
        }
        // The target is not opened, and so not truncated, until the whole content is at hand.
        FileChannel spool = FileChannel.open(
                Files.createTempFile("resource-store-", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        OutputStream buffered = new BufferedOutputStream(Channels.newOutputStream(spool));
        return new PendingWrite() {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                buffered.write(bytes, offset, length);
            }

            @Override
            public ResourceInfo commit() throws IOException {
                buffered.flush();
                try (OutputStream out = target.getOutputStream()) {
                    Channels.newInputStream(spool.position(0)).transferTo(out);
                } catch (IOException ex) {
                    throw withoutPassword(ex);
                }
                return describe(path, resource(path), spool.size());
            }

            @Override
            public void close() {
                try {
                    spool.close();
                } catch (IOException ex) {
                    // The content is committed or unwanted, and the system removes the file.
                }
            }
        };
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        throw unsupported("list files");
    }

    @Override
    public void delete(StorePath path) throws IOException {
        throw unsupported("delete files");
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        throw unsupported("move files");
    }

    private IOException unsupported(String what) {
        return new IOException("a plain Spring Resource cannot " + what
                + (location().regionMatches(true, 0, "s3:", 0, 3)
                        ? ". Add the dependency io.github.resourcestore:resource-store-spring-boot-starter-s3"
                        : ". Use a file:, memory: or s3:// location, or a StorageBackend for this protocol"));
    }
}
