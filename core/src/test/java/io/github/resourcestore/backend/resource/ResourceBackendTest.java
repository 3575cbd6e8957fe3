package io.github.resourcestore.backend.resource;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpServer;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceNotFoundException;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.support.DefaultResourceStore;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.io.AbstractResource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.WritableResource;

class ResourceBackendTest {

    @TempDir
    Path temp;

    private final Map<String, byte[]> remote = new HashMap<>();

    private final List<URLClassLoader> loaders = new ArrayList<>();

    private URLClassLoader loaderOf(URL[] urls) {
        loaders.add(new URLClassLoader(urls, null));
        return loaders.get(loaders.size() - 1);
    }

    /** Windows cannot remove a jar while the JDK keeps it open. */
    @AfterEach
    void closeTheJars() throws IOException {
        for (URLClassLoader loader : loaders) {
            loader.close();
        }
        for (File jar : temp.toFile().listFiles((folder, name) -> name.endsWith(".jar"))) {
            ((JarURLConnection) new URL("jar:" + jar.toPath().toUri() + "!/").openConnection())
                    .getJarFile()
                    .close();
        }
    }

    private Path jar(String name, String... entries) throws IOException {
        Path jar = temp.resolve(name);
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), new Manifest())) {
            for (String entry : entries) {
                out.putNextEntry(new JarEntry(entry));
                out.write(entry.endsWith("/") ? new byte[0] : name.getBytes(UTF_8));
            }
        }
        return jar;
    }

    private ResourceStore onClassPath(String location, Path... roots) throws IOException {
        URL[] urls = new URL[roots.length];
        for (int i = 0; i < roots.length; i++) {
            urls[i] = roots[i].toUri().toURL();
        }
        return new DefaultResourceStore(new ResourceBackend(new DefaultResourceLoader(loaderOf(urls)), location));
    }

    private ResourceStore onCustomProtocol() {
        DefaultResourceLoader loader = new DefaultResourceLoader();
        loader.addProtocolResolver((location, ignored) -> new MapResource(location));
        return new DefaultResourceStore(new ResourceBackend(loader, "map://user:hunter2@host/base"));
    }

    @Test
    void theClassPathIsMergedAndTheFirstEntryWins() throws IOException {
        ResourceStore store = onClassPath(
                "classpath:data",
                jar("one.jar", "data/", "data/a"),
                jar("two.jar", "data/", "data/a", "data/b", "database/c"));

        assertThat(store.find("**").map(file -> file.path() + "=" + store.readString(file.path())))
                .containsExactly("a=one.jar", "b=two.jar");
        assertThatThrownBy(() -> store.writeString("a", "")).hasMessageContaining("read-only");
    }

    @Test
    void aJarNeedsNoDirectoryEntriesAndItsBadNamesAreSkipped() throws IOException {
        Path jar = jar("flat.jar", "data/d/a", "data/../escape", "data/b\\c");
        ResourceStore byUrl = new DefaultResourceStore(
                new ResourceBackend(new DefaultResourceLoader(), "jar:" + jar.toUri() + "!/data"));

        assertThat(onClassPath("classpath:/data/", jar).find("**"))
                .extracting(ResourceInfo::path)
                .containsExactly("d/a");
        assertThat(onClassPath("classpath:", jar).exists("data/d/a")).isTrue();
        assertThat(byUrl.readString("d/a")).isEqualTo("flat.jar");
    }

    @Test
    void aJarWithoutDirectoryEntriesCountsBesideOneThatHasThemAndKeepsItsPlace() throws IOException {
        ResourceStore store = onClassPath(
                "classpath:t", jar("flat.jar", "t/b.txt", "t/both"), jar("directories.jar", "t/", "t/a.txt", "t/both"));

        assertThat(store.find("**").map(file -> file.path() + "=" + store.readString(file.path()) + file.size()))
                .containsExactly("a.txt=directories.jar15", "b.txt=flat.jar8", "both=flat.jar8");
    }

    @Test
    void aJarWithoutAManifestIsFoundAlsoThroughAnotherJarsClassPath() throws IOException {
        for (String name : List.of("direct", "in direct")) {
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(temp.resolve(name + ".jar")))) {
                out.putNextEntry(new JarEntry("t/d/" + name));
            }
        }
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes().putValue("Class-Path", "missing.jar in%20direct.jar launcher.jar");
        new JarOutputStream(Files.newOutputStream(temp.resolve("launcher.jar")), manifest).close();

        ResourceStore store = onClassPath("classpath:t", temp.resolve("direct.jar"), temp.resolve("launcher.jar"));

        assertThat(store.find("**")).extracting(ResourceInfo::path).containsExactly("d/direct", "d/in direct");
        assertThat(store.readBytes("d/in direct")).isEmpty();
    }

    @Test
    void aMultiReleaseJarIsListedAsItIsReadAndAMissingJarIsPassedOver() throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes().putValue("Multi-Release", "true");
        Path jar = temp.resolve("versions.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
            for (String name : List.of(
                    "t/a", "META-INF/versions/11/t/a", "META-INF/versions/11/t/b", "META-INF/versions/99/t/c")) {
                out.putNextEntry(new JarEntry(name));
                out.write(name.getBytes(UTF_8));
            }
        }
        URL[] urls = {
            URI.create("jar:" + temp.resolve("missing.jar").toUri() + "!/").toURL(),
            jar.toUri().toURL()
        };
        ResourceStore store =
                new DefaultResourceStore(new ResourceBackend(new DefaultResourceLoader(loaderOf(urls)), "classpath:t"));

        assertThat(store.list(""))
                .extracting(file -> file.size() + " " + store.readString(file.path()))
                .containsExactly("24 META-INF/versions/11/t/a", "24 META-INF/versions/11/t/b");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Symbolic links need a privilege there")
    void aClassPathOfSymbolicLinksIsReadAsTheClassLoaderReadsIt() throws IOException {
        Path elsewhere = Files.createDirectory(temp.resolve("elsewhere"));
        Path folder = Files.createDirectories(temp.resolve("classes/d"));
        Files.createSymbolicLink(folder.resolve("file"), Files.writeString(elsewhere.resolve("a"), "linked"));
        Files.createSymbolicLink(folder.resolve("folder"), elsewhere);
        Files.createSymbolicLink(folder.resolve("dangling"), elsewhere.resolve("none"));
        Files.createSymbolicLink(elsewhere.resolve("loop"), temp);

        ResourceStore store = onClassPath("classpath:d", folder.getParent());

        assertThat(store.find("**").map(file -> file.path() + "=" + store.readString(file.path())))
                .containsExactly("file=linked", "folder/a=linked");
        assertThat(store.exists("dangling")).isFalse();
    }

    @Test
    void anS3LocationWithoutItsStarterNamesTheStarter() {
        DefaultResourceLoader loader = new DefaultResourceLoader();
        loader.addProtocolResolver((location, ignored) -> new MapResource(location));
        ResourceStore store = new DefaultResourceStore(new ResourceBackend(loader, "s3://bucket/base"));

        assertThatThrownBy(() -> store.find("*").toList())
                .hasMessageContaining("resource-store-spring-boot-starter-s3");
    }

    @Test
    void aMistypedClassPathDirectoryIsNamed() {
        assertThatThrownBy(() -> onClassPath("classpath:dta").readBytes("a"))
                .isInstanceOf(ResourceNotFoundException.class)
                .hasMessageContaining("the class path has no directory 'dta/'");
    }

    @Test
    void aWritableResourceIsReadAndWritten() throws IOException {
        ResourceStore store = onCustomProtocol();

        store.writeString("d/a b", "0123");
        store.copy("d/a b", "c");

        assertThat(remote).containsOnlyKeys("map://user:hunter2@host/base/d/a b", "map://user:hunter2@host/base/c");
        assertThat(store.newInputStream("c", 1, 2)).hasContent("12");
        assertThat(store.newInputStream("c", 9, 2)).isEmpty();
        assertThat(store.stat("c").map(ResourceInfo::size)).contains(4L);
        assertThatThrownBy(() -> store.readBytes("missing"))
                .isInstanceOf(ResourceNotFoundException.class)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aServersFailureIsNotAMissingFileAndNeitherIsAnEmptyOne() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.getResponseHeaders().set("Content-Length", "0");
            exchange.sendResponseHeaders(
                    Integer.parseInt(exchange.getRequestURI().getPath().substring(1)), -1);
            exchange.close();
        });
        server.start();
        try {
            ResourceStore store = new DefaultResourceStore(new ResourceBackend(
                    new DefaultResourceLoader(),
                    "http://user:hunter2@localhost:" + server.getAddress().getPort()));

            assertThat(store.stat("200").map(ResourceInfo::size)).contains(0L);
            assertThat(store.exists("404")).isFalse();
            assertThatThrownBy(() -> store.exists("403")).hasMessageContaining("response code: 403");
            assertThatThrownBy(() -> store.exists("503")).hasMessageContaining("response code: 503");
            List<ThrowingCallable> failing = List.of(() -> store.exists("403"), () -> store.readBytes("403"));
            assertThat(failing)
                    .allSatisfy(call -> assertThat(catchThrowable(call))
                            .hasMessageNotContaining("hunter2")
                            .rootCause()
                            .hasMessageNotContaining("hunter2"));
        } finally {
            server.stop(0);
        }
    }

    @Test
    void aFailedHandlerNeverOpensTheTarget() {
        ResourceStore store = onCustomProtocol();
        store.writeString("a", "old");

        assertThatThrownBy(() -> store.write("a", out -> {
                    out.write(new byte[100_000]);
                    throw new IOException("broken");
                }))
                .hasMessageContaining("broken");
        assertThat(store.readString("a")).isEqualTo("old");
    }

    @Test
    void whatAResourceCannotGuaranteeIsRefused() {
        ResourceStore store = onCustomProtocol();
        store.writeString("a", "old");
        List<Runnable> refused = List.of(
                () -> store.writeString("b", "", CREATE_NEW),
                () -> store.writeString("a", "", APPEND),
                () -> store.list(""),
                () -> store.find("*"),
                () -> store.delete("a"),
                () -> store.move("a", "b"));

        assertThat(refused)
                .allSatisfy(operation ->
                        assertThatThrownBy(operation::run).hasMessageContaining("a plain Spring Resource cannot"));
        assertThat(remote).hasSize(1);
    }

    @Test
    void aProtocolThatResolvesToAFolderHasTheDisksGuarantees() {
        DefaultResourceLoader loader = new DefaultResourceLoader();
        loader.addProtocolResolver(
                (location, ignored) -> new FileSystemResource(temp.resolve(location.substring("home:".length()))));
        ResourceStore store = new DefaultResourceStore(new ResourceBackend(loader, "home:data"));

        store.writeString("d/a", "new", CREATE_NEW);

        assertThat(temp.resolve("data/d/a")).hasContent("new");
    }

    private final class MapResource extends AbstractResource implements WritableResource {

        private final String key;

        MapResource(String key) {
            this.key = key;
        }

        @Override
        public String getDescription() {
            return key;
        }

        @Override
        public InputStream getInputStream() throws IOException {
            if (!remote.containsKey(key)) {
                throw new FileNotFoundException(key);
            }
            return new ByteArrayInputStream(remote.get(key));
        }

        @Override
        public OutputStream getOutputStream() {
            remote.put(key, new byte[0]);
            return new ByteArrayOutputStream() {
                @Override
                public void close() {
                    remote.put(key, toByteArray());
                }
            };
        }
    }
}
