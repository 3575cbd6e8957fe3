package io.github.resourcestore.test.contract;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.backend.resource.ResourceBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.CapturingResourceStore;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.DefaultResourceLoader;

/** The contract on every back end that needs no server. All declared differences are in this file. */
class BuiltInBackendsTest {

    private static final Set<ResourceStoreReadContract.Difference> HOST = switch (OS.current()) {
        case WINDOWS ->
            Set.of(
                    ResourceStoreReadContract.Difference.SIMILAR_NAMES_COLLIDE,
                    ResourceStoreReadContract.Difference.WINDOWS_NAMES);
        case MAC -> Set.of(ResourceStoreReadContract.Difference.SIMILAR_NAMES_COLLIDE);
        default -> Set.of();
    };

    @TempDir
    Path temp;

    private final List<URLClassLoader> loaders = new ArrayList<>();

    private ResourceStore classPathAt(Path entry) throws IOException {
        URLClassLoader loader = new URLClassLoader(new URL[] {entry.toUri().toURL()}, null);
        loaders.add(loader);
        return new DefaultResourceStore(new ResourceBackend(new DefaultResourceLoader(loader), "classpath:my data"));
    }

    @Nested
    class Memory extends ResourceStoreContract {
        @Override
        protected ResourceStore createStore() {
            return new DefaultResourceStore(new MemoryBackend());
        }
    }

    /** A back end that leaves all that it can to the defaults. */
    @Nested
    class Minimal extends ResourceStoreContract {
        boolean isLeftToTheDefault(Method method) {
            return method.isDefault();
        }

        @Override
        protected ResourceStore createStore() {
            StorageBackend memory = new MemoryBackend();
            return new DefaultResourceStore((StorageBackend) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {StorageBackend.class}, (proxy, method, arguments) -> {
                        if (isLeftToTheDefault(method)) {
                            return InvocationHandler.invokeDefault(proxy, method, arguments);
                        }
                        try {
                            return method.getName().equals("equals")
                                    ? proxy == arguments[0]
                                    : method.invoke(memory, arguments);
                        } catch (InvocationTargetException ex) {
                            throw ex.getCause();
                        }
                    }));
        }
    }

    @Nested
    class MinimalWithMetadata extends Minimal {
        @Override
        boolean isLeftToTheDefault(Method method) {
            return method.isDefault() && !method.getName().endsWith("etadata");
        }
    }

    @Nested
    class Capturing extends ResourceStoreContract {
        @Override
        protected ResourceStore createStore() {
            return CapturingResourceStore.inMemory();
        }
    }

    @Nested
    class DirectFiles extends ResourceStoreContract {
        @Override
        protected ResourceStore createStore() {
            return new DefaultResourceStore(new DiskBackend(temp.resolve("My Projects/store")));
        }

        @Override
        protected Set<Difference> differences() {
            return HOST;
        }
    }

    @Nested
    class ScopedViewOfCapturedDisk extends DirectFiles {
        @Override
        protected ResourceStore createStore() {
            ResourceStore store = CapturingResourceStore.over(new DiskBackend(temp, false));
            store.writeString("tenants/a2/other", "");
            return store.scoped("tenants").scoped("a");
        }
    }

    @Nested
    class DiskLikeWindows extends ResourceStoreContract {
        @Override
        protected ResourceStore createStore() {
            return new DefaultResourceStore(
                    new DiskBackend(Jimfs.newFileSystem(Configuration.windows()).getPath("store")));
        }

        @Override
        protected Set<Difference> differences() {
            return Set.of(Difference.SIMILAR_NAMES_COLLIDE, Difference.WINDOWS_NAMES);
        }
    }

    @Nested
    class DiskLikeMacOs extends ResourceStoreContract {
        @Override
        protected ResourceStore createStore() {
            return new DefaultResourceStore(new DiskBackend(Jimfs.newFileSystem(Configuration.osX().toBuilder()
                            .setAttributeViews("basic", "user")
                            .build())
                    .getPath("store")));
        }

        @Override
        protected Set<Difference> differences() {
            return Set.of(Difference.SIMILAR_NAMES_COLLIDE);
        }
    }

    @Nested
    class ClassPathFolder extends ResourceStoreReadContract {
        @Override
        protected ResourceStore storeWith(Map<String, byte[]> files) throws IOException {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                Path target = temp.resolve("My Projects/my data").resolve(file.getKey());
                Files.createDirectories(target.getParent());
                Files.write(target, file.getValue());
            }
            return classPathAt(temp.resolve("My Projects"));
        }

        @Override
        protected Set<Difference> differences() {
            return HOST;
        }
    }

    @Nested
    class ClassPathJar extends ResourceStoreReadContract {
        /** Windows cannot remove it while the JDK keeps it open. */
        @AfterEach
        void closeTheJar() throws IOException {
            for (URLClassLoader loader : loaders) {
                loader.close();
                ((JarURLConnection) new URL("jar:" + loader.getURLs()[0] + "!/").openConnection())
                        .getJarFile()
                        .close();
            }
        }

        @Override
        protected ResourceStore storeWith(Map<String, byte[]> files) throws IOException {
            Path jar = temp.resolve("My Library.jar");
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
                out.putNextEntry(new JarEntry("my data/"));
                out.putNextEntry(new JarEntry("my data/dir/"));
                for (Map.Entry<String, byte[]> file : files.entrySet()) {
                    out.putNextEntry(new JarEntry("my data/" + file.getKey()));
                    out.write(file.getValue());
                }
            }
            return classPathAt(jar);
        }
    }
}
