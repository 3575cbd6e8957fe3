package io.github.resourcestore.test.internal.spring;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.autoconfigure.internal.store.BackendDecorator;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.internal.backend.TransparentBackend;
import io.github.resourcestore.test.internal.mount.routing.ExemptFolders;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.MergedContextConfiguration;

/**
 * Warns once when a test that has not swapped its stores changes one on the real disk, outside the temporary and build
 * folders.
 */
record RealStoreWarning() implements ContextCustomizer, BackendDecorator {
    private static final Log logger = LogFactory.getLog("io.github.resourcestore.test");

    @Override
    public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration merged) {
        context.getBeanFactory().registerSingleton(BEAN_NAME, this);
    }

    @Override
    public StorageBackend decorate(StorageBackend backend) {
        return backend instanceof DiskBackend
                        && !ExemptFolders.writable(List.of())
                                .test(backend.location().substring("file:".length()))
                ? new Watched(backend)
                : backend;
    }

    private static final class Watched extends TransparentBackend {
        private final StorageBackend real;
        private final AtomicBoolean warned = new AtomicBoolean();

        Watched(StorageBackend real) {
            this.real = real;
        }

        @Override
        protected StorageBackend delegate() {
            return real;
        }

        private StorageBackend before(String change, StorePath path) {
            if (!warned.getAndSet(true)) {
                logger.warn(
                        "A test " + change + " " + Visible.path(path.toString()) + " in the real store at "
                                + real.location()
                                + ". Add @AutoConfigureTestResourceStore to the test class, or point the store's location at a temporary folder.");
            }
            return real;
        }

        @Override
        public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
            return before("writes", path).begin(path, mode);
        }

        @Override
        public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
            return before("writes", path).write(path, content, mode);
        }

        @Override
        public void delete(StorePath path) throws IOException {
            before("deletes", path).delete(path);
        }

        @Override
        public void deleteAll(StorePath directory) throws IOException {
            before("deletes everything in", directory).deleteAll(directory);
        }

        @Override
        public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
            before("writes", to).copy(from, to, mode);
        }

        @Override
        public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
            before("moves", from).move(from, to, mode);
        }
    }
}
