package io.github.resourcestore.backend.resource;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.internal.backend.RangeStream;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLEncoder;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** A directory inside a jar, which may be nested in another. The jar is indexed once, since it cannot change. */
final class JarBackend extends ReadOnlyBackend {

    private static final Log logger = LogFactory.getLog(ResourceBackend.class);

    private final URL root;
    private volatile @Nullable Index index;

    JarBackend(URL root) {
        this.root = root;
    }

    @Override
    public String location() {
        return root.toString();
    }

    @Override
    public URI uri(StorePath path) {
        return URI.create(root.toString().replace(" ", "%20") + path.toUriPath());
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        return Optional.ofNullable(index().files.get(path.toString())).map(entry -> describe(path.toString(), entry));
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        JarEntry entry = index().files.get(path.toString());
        if (entry == null) {
            throw new NoSuchFileException(path.toString());
        }
        return RangeStream.open(openJar().getInputStream(entry), entry.getSize(), offset, length);
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        String prefix = directory.prefix();
        List<ResourceInfo> entries = new ArrayList<>();
        for (Map.Entry<String, JarEntry> file : index().files.tailMap(prefix).entrySet()) {
            String path = file.getKey();
            if (!path.startsWith(prefix)) {
                break;
            }
            int slash = path.indexOf('/', prefix.length());
            entries.add(slash < 0 ? describe(path, file.getValue()) : ResourceInfo.directory(path.substring(0, slash)));
        }
        return inListingOrder(entries);
    }

    private static ResourceInfo describe(String path, JarEntry entry) {
        String version = Long.toHexString(entry.getCrc()) + "-" + Long.toHexString(entry.getSize());
        return ResourceInfo.file(path, entry.getSize(), Instant.ofEpochMilli(Math.max(entry.getTime(), 0)), version);
    }

    /** Returns the jar. The protocol handler caches and shares it, so the caller must not close it. */
    private JarFile openJar() throws IOException {
        String url = root.toString();
        // The jar's own root is asked for, because a jar need not have entries for its directories.
        URLConnection connection = new URL(root, url.substring(0, url.lastIndexOf("!/") + 2)).openConnection();
        try {
            return ((JarURLConnection) connection).getJarFile();
        } catch (NoSuchFileException ex) {
            throw new IOException("the jar " + ex.getFile() + " does not exist", ex);
        }
    }

    private Index index() throws IOException {
        Index known = index;
        if (known == null) {
            String url = root.toString();
            String prefix = StringUtils.uriDecode(url.substring(url.lastIndexOf("!/") + 2), UTF_8);
            Index built = new Index(new TreeMap<>(StorePath.LISTING_ORDER));
            openJar().stream()
                    .filter(entry -> !entry.isDirectory() && entry.getName().startsWith(prefix))
                    .forEach(entry -> add(built, entry.getName().substring(prefix.length()), entry));
            known = built;
            index = built;
        }
        return known;
    }

    private void add(Index target, String name, JarEntry entry) {
        try {
            StorePath path = StorePath.ROOT;
            for (String segment : name.split("/", -1)) {
                path = path.child(segment);
            }
            target.files.put(name, entry);
        } catch (InvalidPathException ex) {
            logger.warn("Skipping " + root + URLEncoder.encode(name, UTF_8) + ": " + ex.getReason());
        }
    }

    private record Index(NavigableMap<String, JarEntry> files) {}
}
