package io.github.resourcestore.support;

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
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.charset.Charset;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.AbstractResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.WritableResource;

/** A path in a store, as a Spring resource. It never exposes a {@code File}, so it acts the same on every back end. */
final class StoreResource extends AbstractResource implements WritableResource {

    private final DefaultResourceStore store;
    private final String path;
    private final boolean directory;

    /** The path is tidy and relative to the store's scope. */
    StoreResource(DefaultResourceStore store, String path, boolean directory) {
        this.store = store;
        this.path = path;
        this.directory = directory;
    }

    @Override
    public boolean exists() {
        return directory ? !store.list(path).isEmpty() : store.exists(path);
    }

    @Override
    public boolean isReadable() {
        return !directory && store.exists(path);
    }

    @Override
    public boolean isWritable() {
        return !directory && store.isWritable();
    }

    @Override
    public InputStream getInputStream() throws IOException {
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
        return info().size();
    }

    @Override
    public long lastModified() throws IOException {
        return info().lastModified().toEpochMilli();
    }

    private ResourceInfo info() throws IOException {
        return onFile(() -> store.stat(path))
                .orElseThrow(() -> new FileNotFoundException(getDescription() + " does not exist"));
    }

    @Override
    public URI getURI() throws IOException {
        URI uri = checked(() -> store.uri(path));
        return directory && !uri.toString().endsWith("/") ? URI.create(uri + "/") : uri;
    }

    /** The URL opens through the store, whatever its scheme. Its text alone does not. */
    @Override
    public URL getURL() throws IOException {
        String own = getURI().toString();
        return new URL(null, own, new URLStreamHandler() {
            @Override
            protected URLConnection openConnection(URL url) throws IOException {
                if (!url.toString().equals(getURL().toString())) {
                    throw new FileNotFoundException(url + " was derived from " + own + "; use Resource.createRelative");
                }
                return new URLConnection(url) {
                    @Override
                    public void connect() {
                        connected = true;
                    }

                    @Override
                    public InputStream getInputStream() throws IOException {
                        return StoreResource.this.getInputStream();
                    }
                };
            }
        });
    }

    @Override
    public File getFile() throws IOException {
        throw new FileNotFoundException(
                getDescription()
                        + " cannot be used as a java.io.File. For code that needs a real file, use ResourceStore.withLocalCopy(path, handler)");
    }

    @Override
    public Resource createRelative(String relativePath) throws IOException {
        String base = directory ? path + "/" : path.substring(0, path.lastIndexOf('/') + 1);
        return checked(() -> store.resource(base + relativePath));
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
