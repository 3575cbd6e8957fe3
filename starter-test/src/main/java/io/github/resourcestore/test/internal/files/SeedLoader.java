package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.resource.ResourceBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.DefaultResourceLoader;

/** Copies a folder of test data into a store. */
public final class SeedLoader {

    private SeedLoader() {}

    /**
     * Copies each file below a location, with its metadata. A location without a scheme is on the class path.
     *
     * @throws IllegalArgumentException if the location holds no files
     */
    public static void load(String location, ResourceStore target) {
        StorageBackend folder = new ResourceBackend(new DefaultResourceLoader(), location);
        ResourceStore source = new DefaultResourceStore(folder);
        List<ResourceInfo> files;
        try {
            files = source.find("**").toList();
        } catch (ResourceStoreException ex) {
            throw noFiles(location, source, ex);
        }
        if (files.isEmpty()) {
            throw noFiles(location, source, null);
        }
        for (ResourceInfo file : files) {
            WriteOption[] metadata =
                    folder.supportsMetadata() ? source.metadata(file.path()).toOptions() : new WriteOption[0];
            target.writeFrom(file.path(), source.resource(file.path()), metadata);
        }
    }

    private static IllegalArgumentException noFiles(String location, ResourceStore source, @Nullable Exception cause) {
        return new IllegalArgumentException(
                "Found no files at '" + location + "', read as " + source
                        + ". It must be a folder with files in it, such as classpath:fixtures/orders or file:src/test/data",
                cause);
    }
}
