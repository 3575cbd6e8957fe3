package io.github.resourcestore.test.internal.session;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.backend.resource.ResourceBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.DefaultResourceLoader;

/** Copies a folder of fixtures into a store. */
public final class Seeds {

    private Seeds() {}

    /** Without a scheme, the location is on the class path. */
    public static void load(String location, ResourceStore target) {
        ResourceStore source = new DefaultResourceStore(new ResourceBackend(new DefaultResourceLoader(), location));
        List<ResourceInfo> files;
        try {
            files = source.find("**").toList();
        } catch (ResourceStoreException ex) {
            throw noFiles(location, source, ex);
        }
        if (files.isEmpty()) {
            throw noFiles(location, source, null);
        }
        files.forEach(file -> target.writeFrom(file.path(), source.resource(file.path())));
    }

    private static IllegalArgumentException noFiles(String location, ResourceStore source, @Nullable Exception cause) {
        return new IllegalArgumentException(
                "Found no files at '" + location + "', read as " + source
                        + ". It must be a folder with files in it, such as classpath:fixtures/orders or file:src/test/data",
                cause);
    }
}
