package io.github.resourcestore.test;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.resource.ResourceBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.util.List;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.Assert;

/** Copies a folder of fixtures into a store. */
final class Seeds {

    private Seeds() {}

    /** Without a scheme, the location is on the class path. */
    static void load(String location, ResourceStore target) {
        ResourceStore source = new DefaultResourceStore(new ResourceBackend(new DefaultResourceLoader(), location));
        List<ResourceInfo> files = source.find("**").toList();
        Assert.isTrue(
                !files.isEmpty(),
                () -> "Found no files at '" + location
                        + "'. It must be a folder with files in it, such as classpath:fixtures/orders or file:src/test/data");
        files.forEach(file -> target.writeFrom(file.path(), source.resource(file.path())));
    }
}
