package org.example.transactions;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.s3.S3Backend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.testbed.S3ProxyServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** The kinds of store that the tests run on. */
enum Storage {
    DISK,
    S3,
    TEST_STORE;

    private static S3ProxyServer server;

    ResourceStore empty(Path folder) {
        String name = UUID.randomUUID().toString();
        return switch (this) {
            case DISK -> new DefaultResourceStore(new DiskBackend(folder.resolve(name), false));
            case S3 -> new DefaultResourceStore(new S3Backend(server().client(), S3ProxyServer.BUCKET, name));
            case TEST_STORE -> CapturingResourceStore.inMemory();
        };
    }

    /** It ends with the JVM. */
    private static synchronized S3ProxyServer server() {
        try {
            if (server == null) {
                server = new S3ProxyServer();
            }
            return server;
        } catch (IOException | InterruptedException ex) {
            throw new IllegalStateException(ex);
        }
    }

    /** Each file's content and custom metadata. */
    static Map<String, String> filesOf(ResourceStore store) {
        Map<String, String> files = new TreeMap<>();
        store.find("**").forEach(file -> {
            Map<String, String> custom = store.metadata(file.path()).custom();
            files.put(file.path(), store.readString(file.path()) + (custom.isEmpty() ? "" : custom));
        });
        return files;
    }
}
