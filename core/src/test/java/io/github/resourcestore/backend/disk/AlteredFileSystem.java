package io.github.resourcestore.backend.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A view of another file system in which a test alters some replies, to stand in for a mount that is not at hand. */
final class AlteredFileSystem extends FileSystem {

    /** Sees the name of each call that can be altered, and its file, before the call is made. */
    volatile OperationContext before = (name, file) -> {};

    volatile BiFunction<Path, BasicFileAttributes, BasicFileAttributes> attributes = (file, real) -> real;

    private final FileSystem real;
    private final Provider provider = new Provider();

    AlteredFileSystem(FileSystem real) {
        this.real = real;
    }

    Path wrap(Path path) {
        return (Path)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Path.class}, new Wrapped(path));
    }

    private static Path unwrap(Path path) {
        return Proxy.isProxyClass(path.getClass()) ? ((Wrapped) Proxy.getInvocationHandler(path)).path : path;
    }

    interface OperationContext {
        void accept(String name, Path file) throws IOException;
    }

    private final class Wrapped implements InvocationHandler {

        private final Path path;

        Wrapped(Path path) {
            this.path = path;
        }

        @Override
        public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
            if (method.getName().equals("getFileSystem")) {
                return AlteredFileSystem.this;
            }
            Object[] plain = Stream.of(arguments == null ? new Object[0] : arguments)
                    .map(argument -> argument instanceof Path other ? unwrap(other) : argument)
                    .toArray();
            try {
                Object result = method.invoke(path, plain);
                return result instanceof Path other ? wrap(other) : result;
            } catch (InvocationTargetException ex) {
                throw ex.getCause();
            }
        }
    }

    @Override
    public FileSystemProvider provider() {
        return provider;
    }

    @Override
    public void close() throws IOException {
        real.close();
    }

    @Override
    public boolean isOpen() {
        return real.isOpen();
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public String getSeparator() {
        return real.getSeparator();
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Iterable<FileStore> getFileStores() {
        return real.getFileStores();
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return real.supportedFileAttributeViews();
    }

    @Override
    public Path getPath(String first, String... more) {
        return wrap(real.getPath(first, more));
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
        throw new UnsupportedOperationException();
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
        return real.getUserPrincipalLookupService();
    }

    @Override
    public WatchService newWatchService() {
        throw new UnsupportedOperationException();
    }

    private final class Provider extends FileSystemProvider {

        private Path announce(String call, Path path) throws IOException {
            before.accept(call, unwrap(path));
            return unwrap(path);
        }

        @Override
        public String getScheme() {
            return "altered";
        }

        @Override
        public FileSystem newFileSystem(URI uri, Map<String, ?> settings) {
            throw new UnsupportedOperationException();
        }

        @Override
        public FileSystem getFileSystem(URI uri) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Path getPath(URI uri) {
            throw new UnsupportedOperationException();
        }

        @Override
        public SeekableByteChannel newByteChannel(
                Path path, Set<? extends OpenOption> options, FileAttribute<?>... initial) throws IOException {
            return newFileChannel(path, options, initial);
        }

        @Override
        public FileChannel newFileChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... initial)
                throws IOException {
            return FileChannel.open(
                    announce(options.contains(NOFOLLOW_LINKS) ? "openItself" : "open", path), options, initial);
        }

        @Override
        @SuppressWarnings("StreamResourceLeak")
        public DirectoryStream<Path> newDirectoryStream(Path directory, DirectoryStream.Filter<? super Path> filter)
                throws IOException {
            DirectoryStream<Path> entries =
                    Files.newDirectoryStream(unwrap(directory), entry -> filter.accept(wrap(entry)));
            return new DirectoryStream<>() {
                @Override
                public Iterator<Path> iterator() {
                    return StreamSupport.stream(entries.spliterator(), false)
                            .map(entry -> wrap(entry))
                            .iterator();
                }

                @Override
                public void close() throws IOException {
                    entries.close();
                }
            };
        }

        @Override
        public void createDirectory(Path directory, FileAttribute<?>... initial) throws IOException {
            Files.createDirectory(unwrap(directory), initial);
        }

        @Override
        public void createLink(Path link, Path existing) throws IOException {
            Files.createLink(announce("link", link), unwrap(existing));
        }

        @Override
        public void delete(Path path) throws IOException {
            Files.delete(announce("delete", path));
        }

        @Override
        public void copy(Path from, Path to, CopyOption... options) throws IOException {
            Files.copy(unwrap(from), unwrap(to), options);
        }

        @Override
        public void move(Path from, Path to, CopyOption... options) throws IOException {
            Files.move(announce("rename", from), unwrap(to), options);
        }

        @Override
        public boolean isSameFile(Path one, Path other) throws IOException {
            return Files.isSameFile(unwrap(one), unwrap(other));
        }

        @Override
        public boolean isHidden(Path path) {
            return false;
        }

        @Override
        public FileStore getFileStore(Path path) throws IOException {
            return Files.getFileStore(unwrap(path));
        }

        @Override
        public void checkAccess(Path path, AccessMode... modes) throws IOException {
            real.provider().checkAccess(unwrap(path), modes);
        }

        @Override
        public <V extends FileAttributeView> V getFileAttributeView(Path path, Class<V> type, LinkOption... options) {
            V view = Files.getFileAttributeView(unwrap(path), type, options);
            InvocationHandler announcing = (proxy, method, arguments) -> {
                announce(method.getName(), path);
                try {
                    return method.invoke(view, arguments);
                } catch (InvocationTargetException ex) {
                    throw ex.getCause();
                }
            };
            return view == null
                    ? null
                    : type.cast(Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {type}, announcing));
        }

        @Override
        public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
                throws IOException {
            return type.cast(attributes.apply(unwrap(path), Files.readAttributes(unwrap(path), type, options)));
        }

        @Override
        public Map<String, Object> readAttributes(Path path, String names, LinkOption... options) throws IOException {
            return Files.readAttributes(unwrap(path), names, options);
        }

        @Override
        public void setAttribute(Path path, String name, Object value, LinkOption... options) throws IOException {
            Files.setAttribute(announce("setAttribute", path), name, value, options);
        }
    }
}
