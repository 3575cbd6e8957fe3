package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.test.internal.mount.scratch.PathStrings;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.ResourceUtils;
import org.springframework.util.StringUtils;

/** The folders that every test needs: those that a mount leaves real, and those that a guard leaves writable. */
public final class ExemptFolders {

    private static final List<String> CLASS_PATH = classPath();
    private static final List<String> BUILD = build();

    private ExemptFolders() {}

    /**
     * Returns the folders that stay real below a mount point: the class path, the build folders, the JDK, the temporary
     * folder and Maven's local repository.
     */
    static List<String> below(String point) {
        Stream<String> properties =
                Stream.of("java.home", "java.io.tmpdir", "localRepository").flatMap(ExemptFolders::property);
        return Stream.of(CLASS_PATH.stream(), BUILD.stream(), properties)
                .flatMap(Function.identity())
                .filter(folder -> folder.length() > point.length() && PathStrings.isWithin(folder, point))
                .toList();
    }

    /**
     * Returns a test for the tidy paths that may be changed under a guard: the temporary and build folders, devices,
     * Boot's log files and the given folders.
     */
    public static Predicate<String> writable(List<Path> more) {
        List<String> folders = Stream.of(
                        BUILD.stream(),
                        property("LOG_PATH"),
                        Stream.of("/dev", "/proc", PathStrings.absolute("NUL")),
                        more.stream().map(PathStrings::of).flatMap(ExemptFolders::withRealForm))
                .flatMap(Function.identity())
                .toList();
        Predicate<String> byName = temporary().or(path -> PathStrings.isWithinAny(path, folders) || isLogFile(path));
        return path -> byName.test(path) || byName.test(withoutLinksAbove(path));
    }

    /** Matches paths in the temporary folder, except those of a project that was checked out there. */
    private static Predicate<String> temporary() {
        List<String> temp =
                property("java.io.tmpdir").flatMap(ExemptFolders::withRealForm).toList();
        List<String> project = property("user.dir")
                .flatMap(ExemptFolders::withRealForm)
                .filter(folder -> temp.stream().noneMatch(above -> PathStrings.isWithin(above, folder)))
                .toList();
        return path -> PathStrings.isWithinAny(path, temp) && !PathStrings.isWithinAny(path, project);
    }

    /**
     * Returns whether a path is the log file that Boot names in {@code LOG_FILE}, an archive of it (whose name starts
     * the same), or a folder above it.
     */
    private static boolean isLogFile(String path) {
        String log = System.getProperty("LOG_FILE");
        return log != null
                && (path.startsWith(PathStrings.of(Path.of(log)))
                        || PathStrings.isWithin(PathStrings.of(Path.of(log)), path));
    }

    /** Returns a folder's path both as given and with its links resolved. The folder need not exist. */
    private static Stream<String> withRealForm(String folder) {
        return Stream.of(folder, canonical(new File(folder)));
    }

    /** Resolves the symbolic links in a path's parent, without looking at the path's last name. */
    static String withoutLinksAbove(String path) {
        File file = new File(path);
        return file.getParent() == null ? path : new File(canonical(file.getParentFile()), file.getName()).getPath();
    }

    private static String canonical(File file) {
        try {
            return file.getCanonicalPath();
        } catch (IOException ex) {
            return file.getPath();
        }
    }

    private static Stream<String> property(String name) {
        return Stream.ofNullable(System.getProperty(name)).map(Path::of).map(PathStrings::of);
    }

    private static List<String> classPath() {
        Stream<String> named = Stream.of("java.class.path", "jdk.module.path")
                .flatMap(name ->
                        Stream.of(StringUtils.tokenizeToStringArray(System.getProperty(name), File.pathSeparator)));
        return Stream.concat(named, Stream.of("", JarFile.MANIFEST_NAME).flatMap(ExemptFolders::entriesWith))
                .map(entry -> PathStrings.tidy(PathStrings.absolute(entry)))
                .distinct()
                .toList();
    }

    /**
     * Returns the class path entries that hold a resource. Unlike the system property, the class loader also knows the
     * entries that a jar's manifest adds, as when an IDE shortens the command line.
     */
    private static Stream<String> entriesWith(String resource) {
        List<String> entries = new ArrayList<>();
        try {
            for (URL found : Collections.list(ClassLoader.getSystemResources(resource))) {
                URL entry = ResourceUtils.extractJarFileURL(found);
                if (ResourceUtils.isFileURL(entry)) {
                    entries.add(ResourceUtils.getFile(entry).getPath());
                }
            }
        } catch (IOException ex) {
            throw new UncheckedIOException("Could not read the class path", ex);
        }
        return entries.stream();
    }

    /** Finds the build folders of this project and its sibling modules, by their usual names in the class path. */
    private static List<String> build() {
        Pattern output = Pattern.compile(
                "(.*[/\\\\](?:target|build|out|bin))(?:[/\\\\](?:test-)?(?:classes|resources|production|test|main)\\b.*)");
        return CLASS_PATH.stream()
                .map(output::matcher)
                .filter(Matcher::matches)
                .map(match -> match.group(1))
                .distinct()
                .toList();
    }
}
