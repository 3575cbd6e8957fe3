package io.github.resourcestore.backend.resource;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.disk.DiskBackend;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ResourceUtils;

/** A directory on the class path, merged over every folder and jar that has it. The first to have a file wins. */
final class ClassPathBackend extends ReadOnlyBackend {

    private final ClassLoader classLoader;
    private final String base;
    private volatile @Nullable List<StorageBackend> roots;

    /** The base is empty or ends with a slash. */
    ClassPathBackend(ClassLoader classLoader, String base) {
        this.classLoader = classLoader;
        this.base = base;
    }

    @Override
    public String location() {
        return "classpath:" + base;
    }

    @Override
    public URI uri(StorePath path) {
        return URI.create(
                "classpath:/" + StorePath.of(base).resolve(path.toString()).toUriPath());
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        for (StorageBackend root : roots()) {
            Optional<ResourceInfo> found = root.stat(path);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        for (StorageBackend root : roots()) {
            if (root.stat(path).isPresent()) {
                return root.read(path, offset, length);
            }
        }
        throw new NoSuchFileException(
                path.toString(), null, roots().isEmpty() ? "no such file: " + missingBase() : null);
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        List<ResourceInfo> entries = new ArrayList<>();
        for (StorageBackend root : roots()) {
            root.list(directory).forEachRemaining(entries::add);
        }
        return inListingOrder(entries);
    }

    @Override
    public void checkAvailable(boolean forWriting) throws IOException {
        if (roots().isEmpty()) {
            throw new IOException(missingBase());
        }
    }

    private String missingBase() {
        return "the class path has no directory '" + base + "'";
    }

    private List<StorageBackend> roots() throws IOException {
        List<StorageBackend> known = roots;
        if (known == null) {
            Map<String, StorageBackend> found = new LinkedHashMap<>();
            for (URL url : Collections.list(classLoader.getResources(base))) {
                found.putIfAbsent(url.toString(), open(url));
            }
            // A class loader does not report a jar's root, or a directory that has no entry of its own.
            if (base.isEmpty() || found.isEmpty()) {
                for (URL manifest : Collections.list(classLoader.getResources(JarFile.MANIFEST_NAME))) {
                    addIfInJar(found, manifest);
                }
            }
            known = List.copyOf(found.values());
            roots = known;
        }
        return known;
    }

    private void addIfInJar(Map<String, StorageBackend> found, URL manifest) throws IOException {
        String text = manifest.toString();
        if (text.startsWith("jar:") && text.endsWith("!/" + JarFile.MANIFEST_NAME)) {
            String directory = base.isEmpty() ? "" : StorePath.of(base).toUriPath() + "/";
            URL url = new URL(manifest, text.substring(0, text.length() - JarFile.MANIFEST_NAME.length()) + directory);
            JarBackend jar = new JarBackend(url);
            if (jar.list(StorePath.ROOT).hasNext()) {
                found.putIfAbsent(url.toString(), jar);
            }
        }
    }

    private static StorageBackend open(URL url) throws IOException {
        if (url.getProtocol().equals("jar")) {
            return new JarBackend(url.toString().endsWith("/") ? url : new URL(url, url + "/"));
        }
        try {
            return new DiskBackend(Path.of(ResourceUtils.toURI(url)));
        } catch (URISyntaxException | IllegalArgumentException | FileSystemNotFoundException ex) {
            throw new IOException("the class path entry " + url + " is neither a folder nor a jar", ex);
        }
    }
}
