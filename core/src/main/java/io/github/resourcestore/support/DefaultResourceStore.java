package io.github.resourcestore.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.resourcestore.InputHandler;
import io.github.resourcestore.LocalFileHandler;
import io.github.resourcestore.OutputHandler;
import io.github.resourcestore.PathHandler;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceMetadata;
import io.github.resourcestore.ResourceOutputStream;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import io.github.resourcestore.SignedRequest;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.CopyBetweenStores;
import io.github.resourcestore.internal.IoSupplier;
import io.github.resourcestore.internal.LocalFolder;
import io.github.resourcestore.internal.backend.LoggingBackend;
import io.github.resourcestore.internal.link.Links;
import io.github.resourcestore.internal.transaction.TransactionalBackend;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;
import org.springframework.core.io.WritableResource;
import org.springframework.util.Assert;

/**
 * The store over any {@link StorageBackend}. It owns the path rules, text decoding, limits and the choice between
 * commit and abort, so these are the same in production and in tests. To change behaviour, decorate the back end.
 */
public class DefaultResourceStore implements ResourceStore {

    // No public method calls another, so that a Mockito spy sees exactly the calls that the application made.

    private final StorageBackend backend;
    private final StoreSettings settings;
    private final StorePath scope;

    /** The store's signed links, which it shares with its views. */
    private final Links links;

    private final LocationWarning locationWarning;

    static {
        // A scoped view cannot serve the links of its whole store, and a mock has none.

        Links.findWith(store -> store instanceof DefaultResourceStore own && own.links != null && own.scope.isRoot()
                ? own.links
                : null);
    }

    /** Creates a store with the default settings. Nothing is touched until it is used. */
    public DefaultResourceStore(StorageBackend backend) {
        this(backend, StoreSettings.DEFAULTS);
    }

    /** Creates a store. Nothing is touched until it is used. */
    public DefaultResourceStore(StorageBackend backend, StoreSettings settings) {
        this(backend, settings, StorePath.ROOT, new Links(), new LocationWarning());
    }

    private DefaultResourceStore(
            StorageBackend backend,
            StoreSettings settings,
            StorePath scope,
            Links links,
            LocationWarning locationWarning) {
        this.backend = Objects.requireNonNull(backend, "backend must not be null");
        this.settings = Objects.requireNonNull(settings, "settings must not be null");
        this.scope = scope;
        this.links = links;
        this.locationWarning = locationWarning;
    }

    @Override
    public byte[] readBytes(String path) {
        return readWhole(call("read", path));
    }

    @Override
    public String readString(String path) {
        return readText(path, null);
    }

    @Override
    public String readString(String path, Charset charset) {
        return readText(path, required(charset));
    }

    @Override
    public List<String> readLines(String path) {
        return readText(path, null).lines().toList();
    }

    @Override
    public List<String> readLines(String path, Charset charset) {
        return readText(path, required(charset)).lines().toList();
    }

    private String readText(String path, @Nullable Charset charset) {
        OperationContext call = call("read", path);
        return TextReader.decode(call, readWhole(call), charset);
    }

    private byte[] readWhole(OperationContext call) {
        return StoreInputStream.readWhole(
                call,
                call.get(() -> backend instanceof Recorder recorder
                        ? recorder.readWhole(call.file())
                        : backend.read(call.file(), 0, Long.MAX_VALUE)),
                settings);
    }

    @Override
    public <T extends @Nullable Object> T read(String path, InputHandler<T> handler) {
        OperationContext call = call("read", path);
        try (InputStream in = open(call, 0, Long.MAX_VALUE)) {
            return handler.handle(in);
        } catch (IOException ex) {
            throw call.otherFailure(ex);
        }
    }

    @Override
    public InputStream newInputStream(String path) {
        return open(call("read", path), 0, Long.MAX_VALUE);
    }

    @Override
    public InputStream newInputStream(String path, long offset, long length) {
        Assert.isTrue(
                offset >= 0 && length >= 0,
                () -> "Offset and length must not be negative, but are " + offset + " and " + length);
        return open(call("read", path), offset, length);
    }

    @Override
    public BufferedReader newReader(String path) {
        return openText(path, null);
    }

    @Override
    public BufferedReader newReader(String path, Charset charset) {
        return openText(path, required(charset));
    }

    private BufferedReader openText(String path, @Nullable Charset charset) {
        OperationContext call = call("read", path);
        return new BufferedReader(new TextReader(call, open(call, 0, Long.MAX_VALUE), charset));
    }

    private InputStream open(OperationContext call, long offset, long length) {
        return new StoreInputStream(call, call.get(() -> backend.read(call.file(), offset, length)).stream());
    }

    @Override
    public ResourceInfo writeBytes(String path, byte[] content, WriteOption... options) {
        return writeWhole(
                change(Recorder.Change.WRITE, path, null, options),
                Objects.requireNonNull(content, "content must not be null"),
                options);
    }

    @Override
    public ResourceInfo writeString(String path, String text, WriteOption... options) {
        return writeText(path, text, UTF_8, options);
    }

    @Override
    public ResourceInfo writeString(String path, String text, Charset charset, WriteOption... options) {
        return writeText(path, text, required(charset), options);
    }

    private ResourceInfo writeText(String path, String text, Charset charset, WriteOption[] options) {
        Objects.requireNonNull(text, "text must not be null");
        OperationContext call = change(Recorder.Change.WRITE, path, null, options);
        return writeWhole(call, call.get(() -> TextWriter.encode(text, charset)), options);
    }

    private ResourceInfo writeWhole(OperationContext call, byte[] content, WriteOption[] options) {
        return call.scoped(call.get(() -> backend.write(call.target(), content, call.mode(options))));
    }

    @Override
    public ResourceInfo writeFrom(String path, InputStreamSource source, WriteOption... options) {
        return begin(path, options).commitAfter(out -> {
            try (InputStream in = source.getInputStream()) {
                in.transferTo(out);
            }
        });
    }

    @Override
    public ResourceInfo write(String path, OutputHandler handler, WriteOption... options) {
        return begin(path, options).commitAfter(handler);
    }

    @Override
    public ResourceInfo writeViaLocalFile(String path, LocalFileHandler handler, WriteOption... options) {
        return begin(path, options).commitAfter(out -> LocalFolder.writeThrough(path, handler::handle, out));
    }

    @Override
    public ResourceOutputStream newOutputStream(String path, WriteOption... options) {
        return begin(path, options);
    }

    @Override
    public BufferedWriter newWriter(String path, WriteOption... options) {
        return new TextWriter(begin(path, options), UTF_8.newEncoder());
    }

    @Override
    public BufferedWriter newWriter(String path, Charset charset, WriteOption... options) {
        CharsetEncoder encoder = required(charset).newEncoder();
        return new TextWriter(begin(path, options), encoder);
    }

    private StoreOutputStream begin(String path, WriteOption[] options) {
        OperationContext call = change(Recorder.Change.WRITE, path, null, options);
        return new StoreOutputStream(call, call.get(() -> backend.begin(call.target(), call.mode(options))));
    }

    @Override
    public boolean exists(String path) {
        return lookUp(path).isPresent();
    }

    @Override
    public Optional<ResourceInfo> stat(String path) {
        return lookUp(path);
    }

    private Optional<ResourceInfo> lookUp(String path) {
        OperationContext call = call("look up", path);
        return call.get(() -> backend.stat(call.file())).map(call::scoped);
    }

    @Override
    public ResourceMetadata metadata(String path) {
        OperationContext call = call("read the metadata of", path);
        StorePath file = call.file();
        call.requireMetadata("");
        return ResourceMetadata.of(file.toString(), call.get(() -> backend.metadata(file)));
    }

    @Override
    public List<ResourceInfo> list(String directory) {
        OperationContext call = call("list", directory);
        List<ResourceInfo> entries = new ArrayList<>();
        call.run(() -> backend.list(call.directory()).forEachRemaining(entry -> entries.add(call.scoped(entry))));
        return Collections.unmodifiableList(entries);
    }

    @Override
    public Stream<ResourceInfo> find(String pattern) {
        return call("find", pattern).stream(() -> backend.find(PathPattern.of(scope, pattern)));
    }

    @Override
    public Stream<ResourceInfo> findAfter(String pattern, String path) {
        StorePath cursor = call("find the files after", path).directory();
        return call("find", pattern).stream(() -> backend.findAfter(PathPattern.of(scope, pattern), cursor));
    }

    @Override
    public void delete(String path) {
        OperationContext call = change(Recorder.Change.DELETE, path, null);
        call.run(() -> backend.delete(call.file()));
    }

    @Override
    public void deleteAll(String directory) {
        OperationContext call = change(Recorder.Change.DELETE_ALL, directory, null);
        call.run(() -> backend.deleteAll(call.directory()));
    }

    @Override
    public void copy(String from, String to, WriteOption... options) {
        OperationContext call = change(Recorder.Change.COPY, from, to, options);
        StorePath source = call.file();
        StorePath target = call.target(to);
        WriteMode mode = call.mode(options);
        call.run(
                source.equals(target) && !mode.appends()
                        ? () -> SamePathCopy.run(backend, source, mode)
                        : () -> backend.copy(source, target, mode));
    }

    @Override
    public ResourceInfo copyTo(String path, ResourceStore otherStore, String otherPath, WriteOption... options) {
        Objects.requireNonNull(otherStore, "otherStore must not be null");
        OperationContext call = call("read", path);
        StorePath file = call.file();
        IoSupplier<Map<String, String>> stored =
                () -> TransactionalBackend.unwrap(backend) instanceof LoggingBackend logging
                        ? logging.unloggedMetadata(file)
                        : backend.metadata(file);
        return CopyBetweenStores.run(
                path,
                open(call, 0, Long.MAX_VALUE),
                () -> ResourceMetadata.of(path, backend.supportsMetadata() ? call.get(stored) : Map.of()),
                otherStore,
                otherPath,
                options);
    }

    @Override
    public void move(String from, String to, WriteOption... options) {
        OperationContext call = change(Recorder.Change.MOVE, from, to, options);
        StorePath source = call.file();
        StorePath target = call.target(to);
        WriteMode mode = call.mode(options);
        call.run(
                source.equals(target)
                        ? () -> SamePathCopy.run(backend, source, mode)
                        : () -> backend.move(source, target, mode));
    }

    @Override
    public WritableResource resource(String path) {
        return resource(path, null);
    }

    StoreResource resource(String path, @Nullable StaticFileCache cache) {
        OperationContext call = call("use", path);
        boolean directory = path.endsWith("/");
        StorePath full = directory ? call.directory() : call.file();
        return new StoreResource(this, full.equals(scope) ? "" : scope.relativize(full.toString()), directory, cache);
    }

    @Override
    public ResourceStore scoped(String directory) {
        return new DefaultResourceStore(
                backend, settings, call("scope to", directory).directory().asScope(), links, locationWarning);
    }

    @Override
    public ResourceStore transactional() {
        return new DefaultResourceStore(TransactionalBackend.over(backend), settings, scope, links, locationWarning);
    }

    @Override
    public <T extends @Nullable Object> T withLocalCopy(String path, PathHandler<T> handler) {
        OperationContext call = call("use a local copy of", path);
        try (LocalFolder folder = new LocalFolder()) {
            Path file = folder.portableFileFor(call.file().toString());
            try (InputStream in = open(call, 0, Long.MAX_VALUE)) {
                Files.copy(in, file);
            }
            return handler.handle(file);
        } catch (IOException ex) {
            throw call.otherFailure(ex);
        }
    }

    @Override
    public SignedRequest signDownload(String path, Duration validFor) {
        return new SigningRequest(call("sign a download of", path), backend, links, validFor).download(null);
    }

    @Override
    @NullUnmarked
    public SignedRequest signDownload(String path, Duration validFor, String fileName) {
        return new SigningRequest(call("sign a download of", path), backend, links, validFor).attachment(fileName);
    }

    @Override
    public SignedRequest signCacheableDownload(String path, Duration validFor) {
        return new SigningRequest(call("sign a download of", path), backend, links, validFor).cacheableDownload();
    }

    @Override
    public SignedRequest signUpload(String path, Duration validFor, long size, WriteOption... options) {
        OperationContext call = call("sign an upload to", path);
        if (!isWritable()) {
            throw readOnly(call);
        }
        return new SigningRequest(call, backend, links, validFor).upload(size, options);
    }

    /**
     * Checks, without changing anything, that the storage can be reached. Health indicators call this.
     *
     * @throws ResourceStoreException if the storage cannot be reached
     */
    public void checkAvailable() {
        call("reach", "/").run(() -> backend.checkAvailable(isWritable()));
    }

    @Override
    public String toString() {
        return OperationContext.describe(backend, scope);
    }

    boolean isWritable() {
        return !settings.readOnly && !backend.isReadOnly();
    }

    URI uri(String path) {
        OperationContext call = call("make a URI for", path);
        return call.get(() -> backend.uri(call.directory()));
    }

    boolean sharesRootWith(DefaultResourceStore other) {
        return backend == other.backend && scope.equals(other.scope);
    }

    private OperationContext call(String verb, String path) {
        return new OperationContext(verb, path, null, backend, scope);
    }

    /**
     * Returns the context for an operation that changes the store. A read-only store refuses here, after it has checked
     * the arguments and told a recording back end.
     */
    private OperationContext change(
            Recorder.Change change, String path, @Nullable String target, WriteOption... options) {
        OperationContext call = new OperationContext(change.verb, path, target, backend, scope);
        if (isWritable()) {
            locationWarning.check(call, target != null ? target : path);
            return call;
        }
        StorePath subject = change == Recorder.Change.DELETE_ALL ? call.directory() : call.file();
        StorePath destination = target == null ? null : call.target(target);
        WriteMode mode = WriteMode.of(options);

        if (TransactionalBackend.unwrap(backend) instanceof Recorder recorder) {
            recorder.refused(change, subject, destination, mode);
        }
        throw readOnly(call);
    }

    private ResourceStoreException readOnly(OperationContext call) {
        return call.refusal("the store is read-only. See " + settings.propertyPrefix + ".location and "
                + settings.propertyPrefix + ".read-only");
    }

    private static Charset required(Charset charset) {
        return Objects.requireNonNull(charset, "charset must not be null");
    }
}
