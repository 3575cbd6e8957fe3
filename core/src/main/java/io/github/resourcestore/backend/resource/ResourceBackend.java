package io.github.resourcestore.backend.resource;

import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.disk.DiskBackend;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.UrlResource;
import org.springframework.core.io.WritableResource;
import org.springframework.util.function.SingletonSupplier;

/**
 * A back end at a Spring resource location.
 *
 * <ul>
 *   <li>{@code classpath:} and {@code jar:} locations can be read and listed, but not changed.
 *   <li>A location that resolves to a folder on disk has every guarantee of the disk back end.
 *   <li>Any other location can be read, and written where its resources are {@link WritableResource}s. Listing,
 *       deleting, moving and write options are refused, because a {@link Resource} has no means for them.
 * </ul>
 */
public final class ResourceBackend extends ForwardingBackend {

    private final Supplier<StorageBackend> delegate;

    /** Creates a back end. The location is resolved when it is first used. */
    public ResourceBackend(ResourceLoader loader, String location) {
        String base = location.endsWith("/") || location.endsWith(":") ? location : location + "/";
        this.delegate = SingletonSupplier.of(() -> choose(loader, base));
    }

    private static StorageBackend choose(ResourceLoader loader, String base) {
        Resource root = loader.getResource(base);
        if (root instanceof ClassPathResource classPath) {
            ClassLoader classLoader =
                    Objects.requireNonNullElseGet(classPath.getClassLoader(), ClassLoader::getSystemClassLoader);
            return new ClassPathBackend(classLoader, classPath.getPath());
        }
        try {
            if (root instanceof UrlResource url && url.getURL().getProtocol().equals("jar")) {
                return new JarBackend(url.getURL());
            }
            if (root.isFile() && root instanceof WritableResource) {
                return new DiskBackend(root.getFile().toPath());
            }
        } catch (IOException ex) {
            throw new ResourceStoreException("Cannot resolve the store location " + base + ": " + ex.getMessage(), ex);
        }
        return new SingleResourceBackend(loader, base, root);
    }

    @Override
    protected boolean isTransparent() {
        return true;
    }

    @Override
    protected StorageBackend delegate() {
        return delegate.get();
    }
}
