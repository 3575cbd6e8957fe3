package io.github.resourcestore.backend.resource;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ResourceUtils;
import org.springframework.util.StringUtils;

/** A directory on the class path, merged over every folder and jar that has it. The first to have a file wins. */
final class ClassPathBackend extends ReadOnlyBackend {

    private final ClassLoader classLoader;
    private final String base;
    private final Map<String, StorageBackend> opened = new ConcurrentHashMap<>();
    private volatile @Nullable List<StorageBackend> roots;

    /** Creates a back end for the directory {@code base}, which is empty or ends with a slash. */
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
        StorageBackend root = rootWith(path);
        return root == null ? Optional.empty() : root.stat(path);
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        StorageBackend root = rootWith(path);
        if (root == null) {
            throw new NoSuchFileException(
                    path.toString(), null, roots().isEmpty() ? "no such file: " + missingBase() : null);
        }
        return root.read(path, offset, length);
    }

    /**
     * Returns the first class path entry that has the file, or null. The class loader is asked first, since only it
     * knows the order. It cannot be asked for every name, such as one with a colon, so the known roots are searched
     * next.
     */
    private @Nullable StorageBackend rootWith(StorePath path) throws IOException {
        URL url = path.toString().contains(":") ? null : classLoader.getResource(base + path);
        if (url != null) {
            StorageBackend root = open(above(url, path.names().size()));
            if (root.stat(path).isPresent()) {
                return root;
            }
        }
        for (StorageBackend root : roots()) {
            if (root.stat(path).isPresent()) {
                return root;
            }
        }
        return null;
    }

    private static URL above(URL url, int levels) throws IOException {
        String text = StringUtils.trimTrailingCharacter(url.toString(), '/');
        for (int level = 0; level < levels; level++) {
            text = text.substring(0, Math.max(text.lastIndexOf('/'), 0));
        }
        return new URL(url, text + "/");
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        List<ResourceInfo> entries = new ArrayList<>();
        for (StorageBackend root : roots()) {
            root.list(directory).forEachRemaining(entries::add);
        }
        Set<String> files = new HashSet<>();
        List<ResourceInfo> winners = new ArrayList<>();
        for (ResourceInfo entry : entries) {
            if (!entry.isDirectory() && !files.add(entry.path())) {
                stat(directory.resolve(directory.relativize(entry.path()))).ifPresent(winners::add);
            }
        }
        winners.addAll(entries);
        return inListingOrder(winners);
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
            Set<StorageBackend> found = new LinkedHashSet<>();
            for (URL url : Collections.list(classLoader.getResources(base))) {
                found.add(open(url));
            }
            // A class loader does not report a jar's root, or a directory that has no entry of its own.
            String directory = base.isEmpty() ? "" : StorePath.of(base).toUriPath() + "/";
            for (URL jar : ClassPathJars.of(classLoader)) {
                StorageBackend root = open(new URL(jar, jar + directory));
                if (holdsFiles(root)) {
                    found.add(root);
                }
            }
            known = List.copyOf(found);
            roots = known;
        }
        return known;
    }

    private static boolean holdsFiles(StorageBackend jar) {
        try {
            return jar.list(StorePath.ROOT).hasNext();
        } catch (IOException ex) {
            // Skip a jar that cannot be opened, as a class loader does.
            return false;
        }
    }

    private StorageBackend open(URL url) throws IOException {
        StorageBackend root = opened.get(url.toString());
        if (root == null) {
            root = create(url);
            opened.put(url.toString(), root);
        }
        return root;
    }

    private static StorageBackend create(URL url) throws IOException {
        if (url.getProtocol().equals("jar")) {
            return new JarBackend(url.toString().endsWith("/") ? url : new URL(url, url + "/"));
        }
        try {
            return new FolderBackend(Path.of(ResourceUtils.toURI(url)));
        } catch (URISyntaxException | IllegalArgumentException | FileSystemNotFoundException ex) {
            throw new IOException("the class path entry " + url + " is neither a folder nor a jar", ex);
        }
    }
}
