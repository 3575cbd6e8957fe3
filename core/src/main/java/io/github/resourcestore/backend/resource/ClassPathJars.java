package io.github.resourcestore.backend.resource;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.springframework.util.ResourceUtils;
import org.springframework.util.StringUtils;

/**
 * Finds the jars of a class loader. A class loader cannot list its jars, and finds a directory in a jar only if the
 * directory has an entry of its own.
 */
final class ClassPathJars {

    private final Map<String, URL> roots = new LinkedHashMap<>();
    private final Set<Path> seen = new HashSet<>();

    private ClassPathJars() {}

    /** The URL of each jar's root, such as {@code jar:file:/lib/a.jar!/}. */
    static Collection<URL> of(ClassLoader classLoader) throws IOException {
        ClassPathJars jars = new ClassPathJars();
        for (URL manifest : Collections.list(classLoader.getResources(JarFile.MANIFEST_NAME))) {
            String text = manifest.toString();
            if (text.startsWith("jar:") && text.contains("!/" + JarFile.MANIFEST_NAME)) {
                URL root = new URL(manifest, text.substring(0, text.lastIndexOf(JarFile.MANIFEST_NAME)));
                jars.addRoot(root);
                jars.addVersions(root, manifest);
            }
        }
        // A jar need not have a manifest, so also go through the loaders' own class paths.
        for (ClassLoader loader = classLoader; loader != null; loader = loader.getParent()) {
            for (URL entry : entriesOf(loader)) {
                jars.add(entry);
            }
        }
        return jars.roots.values();
    }

    private static List<URL> entriesOf(ClassLoader loader) throws IOException {
        List<URL> entries = new ArrayList<>();
        if (loader instanceof URLClassLoader known) {
            entries.addAll(List.of(known.getURLs()));
        } else if (loader.equals(ClassLoader.getSystemClassLoader())) {
            for (String entry :
                    StringUtils.tokenizeToStringArray(System.getProperty("java.class.path"), File.pathSeparator)) {
                entries.add(new File(entry).toURI().toURL());
            }
        }
        return entries;
    }

    private void addRoot(URL root) {
        roots.putIfAbsent(root.toString(), root);
    }

    /** Adds the extra root that a multi-release jar has for each Java version. */
    private void addVersions(URL root, URL manifest) throws IOException {
        try (InputStream in = manifest.openStream()) {
            if (!Boolean.parseBoolean(new Manifest(in).getMainAttributes().getValue(Attributes.Name.MULTI_RELEASE))) {
                return;
            }
        } catch (IOException ex) {
            // Treat a jar whose manifest cannot be read as an ordinary jar.
            return;
        }
        for (int version = 9; version <= JarFile.runtimeVersion().feature(); version++) {
            addRoot(new URL(root, root + "META-INF/versions/" + version + "/"));
        }
    }

    private void add(URL entry) {
        try {
            if (entry.getProtocol().equals("jar") && entry.toString().endsWith("!/")) {
                addRoot(entry);
            } else if (entry.getProtocol().equals("file")) {
                addFile(ResourceUtils.getFile(entry).toPath().toRealPath(), entry);
            }
        } catch (IOException | IllegalArgumentException ex) {
            // Skip an entry that is missing or not a jar, as a class loader does.
        }
    }

    private void addFile(Path file, URL entry) throws IOException {
        if (!Files.isRegularFile(file) || !seen.add(file)) {
            return;
        }
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            Manifest manifest = jar.getManifest();
            if (manifest == null) {
                addRoot(new URL("jar:" + entry + "!/"));
                return;
            }
            String others = manifest.getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
            for (String other : StringUtils.tokenizeToStringArray(others, " ")) {
                add(new URL(entry, other));
            }
        }
    }
}
