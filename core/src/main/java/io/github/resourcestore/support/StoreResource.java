package io.github.resourcestore.support;

import io.github.resourcestore.InvalidResourcePathException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStoreException;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.AbstractResource;
import org.springframework.core.io.DescriptiveResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.WritableResource;

/** A path in a store, as a Spring resource. It never exposes a {@code File}, so it acts the same on every back end. */
final class StoreResource extends AbstractResource implements WritableResource {

    private final DefaultResourceStore store;
    private final String path;
    private final boolean directory;
    private final @Nullable StaticFileCache cache;

    /** Creates a resource for a path that is normalized and relative to the store's scope. */
    StoreResource(DefaultResourceStore store, String path, boolean directory, @Nullable StaticFileCache cache) {
        this.store = store;
        this.path = path;
        this.directory = directory;
        this.cache = cache;
    }

    @Override
    public boolean exists() {
        return directory ? !store.list(path).isEmpty() : isReadable();
    }

    @Override
    public boolean isReadable() {
        return !directory && (cache == null ? store.exists(path) : lookUp(false).isPresent());
    }

    @Override
    public boolean isWritable() {
        return !directory && store.isWritable();
    }

    @Override
    public InputStream getInputStream() throws IOException {

        if (cache != null) {
            cache.clear();
        }
        return onFile(() -> store.newInputStream(path));
    }

    @Override
    public byte[] getContentAsByteArray() throws IOException {
        return onFile(() -> store.readBytes(path));
    }

    @Override
    public String getContentAsString(Charset charset) throws IOException {
        return onFile(() -> store.readString(path, charset));
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        return onFile(() -> store.newOutputStream(path));
    }

    @Override
    public long contentLength() throws IOException {
        return existing(false).size();
    }

    @Override
    public long lastModified() throws IOException {
        return existing(true).lastModified().toEpochMilli();
    }

    private Optional<ResourceInfo> lookUp(boolean forTime) {
        return cache == null ? store.stat(path) : cache.get(forTime, () -> store.stat(path));
    }

    private ResourceInfo existing(boolean forTime) throws IOException {
        return onFile(() -> lookUp(forTime))
                .orElseThrow(() -> new FileNotFoundException(getDescription() + " does not exist"));
    }

    @Override
    public URI getURI() throws IOException {
        URI uri = checked(() -> store.uri(path));
        return directory && !uri.toString().endsWith("/") ? URI.create(uri + "/") : uri;
    }

    /**
     * Returns a URL that opens through the store, whatever its scheme. A URL that is rebuilt from its text does not.
     */
    @Override
    public URL getURL() throws IOException {
        if (directory && StaticFileCache.isSearchedByPattern()) {
            // Unchecked, because some callers take an IOException for "no match".
            throw new IllegalStateException("A PathMatchingResourcePatternResolver cannot search " + getDescription()
                    + ". Inject ResourcePatternResolver, use ResourcePatternUtils.getResourcePatternResolver(context),"
                    + " or call ResourceStore.find(pattern)");
        }
        return StoreUrlHandler.of(store, this);
    }

    @Override
    public File getFile() throws IOException {
        throw new FileNotFoundException(getDescription() + " cannot be used as a java.io.File. To read a real file, use"
                + " ResourceStore.withLocalCopy(path, handler). To write one, use ResourceStore.writeViaLocalFile(path,"
                + " handler), or for a Spring Batch writer the recipe in the manual's guides/other-libraries.md");
    }

    @Override
    public Resource createRelative(String relativePath) throws IOException {
        String base = directory ? path + "/" : path.substring(0, path.lastIndexOf('/') + 1);
        StaticFileCache served = StaticFileCache.forCaller();
        try {
            return store.resource(withoutParents(base + relativePath), served);
        } catch (InvalidResourcePathException ex) {
            // No file can have this name. Return a missing resource, because WebFlux would answer an exception with
            // 500.
            if (served != null) {
                return new DescriptiveResource(ex.getMessage());
            }
            throw new IOException(ex.getMessage(), ex);
        }
    }

    /** Resolves each {@code ..}. A path that climbs out of the store is left for the path rules to refuse. */
    private static String withoutParents(String path) {
        if (!path.contains("..")) {
            return path;
        }
        Deque<String> names = new ArrayDeque<>();
        String last = "";
        for (String name : path.split("[/\\\\]", -1)) {
            last = name;
            if (name.equals("..")) {
                if (names.pollLast() == null) {
                    return path;
                }
            } else if (!name.isEmpty() && !name.equals(".")) {
                names.add(name);
            }
        }
        return String.join("/", names) + (last.isEmpty() || last.equals("..") ? "/" : "");
    }

    @Override
    public String getFilename() {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    @Override
    public String getDescription() {
        return "'" + path + (directory ? "/" : "") + "' in " + store;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StoreResource that
                && store.sharesRootWith(that.store)
                && path.equals(that.path)
                && directory == that.directory;
    }

    @Override
    public int hashCode() {
        return path.hashCode();
    }

    private <T> T onFile(Supplier<T> action) throws IOException {
        if (directory) {
            throw new FileNotFoundException(getDescription() + " is a directory");
        }
        return checked(action);
    }

    private static <T> T checked(Supplier<T> action) throws IOException {
        try {
            return action.get();
        } catch (ResourceNotFoundException ex) {
            FileNotFoundException missing = new FileNotFoundException(ex.getMessage());
            missing.initCause(ex);
            throw missing;
        } catch (ResourceStoreException ex) {
            throw new IOException(ex.getMessage(), ex);
        }
    }
}
