package io.github.resourcestore.test.internal.files;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Reads a back end directly, for the parts of the test store that sit below the log. */
public final class BackendReader {

    private BackendReader() {}

    static Stream<ResourceInfo> stream(Iterator<ResourceInfo> entries) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(entries, Spliterator.ORDERED), false);
    }

    public static Stream<ResourceInfo> below(StorageBackend backend, StorePath directory) throws IOException {
        return stream(backend.find(PathPattern.allBelow(directory)));
    }

    public static byte[] bytes(StorageBackend backend, StorePath path) throws IOException {
        try (InputStream in = backend.read(path, 0, Long.MAX_VALUE).stream()) {
            return in.readAllBytes();
        }
    }
}
