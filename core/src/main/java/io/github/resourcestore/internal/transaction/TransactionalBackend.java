package io.github.resourcestore.internal.transaction;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.PendingWrite;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.internal.WriteOptions;
import io.github.resourcestore.internal.backend.TransparentBackend;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/**
 * Puts each change into the journal of the calling thread's transaction, and hides from that transaction what it has
 * deleted.
 */
public final class TransactionalBackend extends TransparentBackend {
    private final StorageBackend backend;

    private TransactionalBackend(StorageBackend backend) {
        this.backend = backend;
    }

    /** Decorates a back end, unless it follows transactions already. */
    public static StorageBackend over(StorageBackend backend) {
        Assert.state(
                ClassUtils.isPresent(
                        "org.springframework.transaction.support.TransactionSynchronization",
                        TransactionalBackend.class.getClassLoader()),
                "transactional() needs org.springframework:spring-tx on the class path. Add that, or a starter that brings it, such as spring-boot-starter-jdbc or spring-boot-starter-data-jpa");
        return backend instanceof TransactionalBackend ? backend : new TransactionalBackend(backend);
    }

    /** The back end that a transactional one decorates, or else the given one. */
    public static StorageBackend unwrap(StorageBackend backend) {
        return backend instanceof TransactionalBackend decorator ? decorator.backend : backend;
    }

    @Override
    protected StorageBackend delegate() {
        return backend;
    }

    @Override
    public Optional<ResourceInfo> stat(StorePath path) throws IOException {
        Journal journal = JournalSynchronization.current();
        return backend.stat(path).filter(file -> journal == null || !isHidden(journal, file));
    }

    @Override
    public OpenFile read(StorePath path, long offset, long length) throws IOException {
        requireNotHidden(path);
        return backend.read(path, offset, length);
    }

    @Override
    public Map<String, String> metadata(StorePath path) throws IOException {
        requireNotHidden(path);
        return backend.metadata(path);
    }

    private void requireNotHidden(StorePath path) throws IOException {
        Journal journal = JournalSynchronization.current();
        if (journal != null && hiddenVersion(journal, path) != null) {
            throw new NoSuchFileException(path.toString(), null, "no such file: this transaction has deleted it");
        }
    }

    /**
     * Returns the file's version if this transaction has deleted it, and otherwise null. A file that another writer has
     * put at the path since is not hidden.
     */
    private @Nullable String hiddenVersion(Journal journal, StorePath path) throws IOException {
        String deleted = journal.deletedVersion(backend, path.toString());
        return deleted != null && at(path).hasVersion(deleted) ? deleted : null;
    }

    private boolean isHidden(Journal journal, ResourceInfo file) {
        return file.version().equals(journal.deletedVersion(backend, file.path()));
    }

    @Override
    public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
        Journal journal = JournalSynchronization.current();
        return journal == null
                ? backend.list(directory)
                : filter(
                        backend.list(directory),
                        entry -> entry.isDirectory()
                                ? holdsAFile(journal, directory.resolve(directory.relativize(entry.path())))
                                : !isHidden(journal, entry));
    }

    private boolean holdsAFile(Journal journal, StorePath directory) {
        try {
            return !journal.hasChangesBelow(backend, directory.prefix())
                    || find(PathPattern.allBelow(directory)).hasNext();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    @Override
    public Iterator<ResourceInfo> find(PathPattern pattern) throws IOException {
        return visible(backend.find(pattern));
    }

    @Override
    public Iterator<ResourceInfo> findAfter(PathPattern pattern, StorePath cursor) throws IOException {
        return visible(backend.findAfter(pattern, cursor));
    }

    private Iterator<ResourceInfo> visible(Iterator<ResourceInfo> files) {
        Journal journal = JournalSynchronization.current();
        return journal == null ? files : filter(files, file -> !isHidden(journal, file));
    }

    private static Iterator<ResourceInfo> filter(Iterator<ResourceInfo> entries, Predicate<ResourceInfo> wanted) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(entries, Spliterator.ORDERED), false)
                .filter(wanted)
                .iterator();
    }

    @Override
    public PendingWrite begin(StorePath path, WriteMode mode) throws IOException {
        Journal journal = JournalSynchronization.currentOrNew();
        return journal == null
                ? backend.begin(path, mode)
                : JournaledWrite.begin(journal, at(path), actualMode(journal, path, mode));
    }

    @Override
    public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
        Journal journal = JournalSynchronization.currentOrNew();
        if (journal == null) {
            return backend.write(path, content, mode);
        }
        WriteMode actual = actualMode(journal, path, mode);
        return journal.write(at(path), actual, content.length, () -> backend.write(path, content, actual));
    }

    /**
     * Returns the mode to pass to the back end. A file that this transaction has deleted still exists there, although
     * the transaction sees a free path. So a write that creates or appends becomes one that replaces exactly that
     * version.
     */
    private WriteMode actualMode(Journal journal, StorePath path, WriteMode mode) throws IOException {
        String hidden = WriteOptions.areUnconditional(mode.options()) ? null : hiddenVersion(journal, path);
        if (hidden == null) {
            return mode;
        }
        mode.check(path, null);
        Stream<WriteOption> metadata =
                mode.options().stream().filter(option -> option.metadataEntry().isPresent());
        return WriteMode.of(Stream.concat(metadata, Stream.of(WriteOption.ifVersion(hidden)))
                        .toArray(WriteOption[]::new))
                .keeping(mode.metadata());
    }

    @Override
    public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
        Journal journal = JournalSynchronization.currentOrNew();
        if (journal == null) {
            backend.copy(from, to, mode);
        } else {
            copy(journal, from, to, mode);
        }
    }

    @Override
    public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
        Journal journal = JournalSynchronization.currentOrNew();
        if (journal == null) {
            backend.move(from, to, mode);
        } else {
            journal.delete(at(from), copy(journal, from, to, mode).version());
        }
    }

    /** Copies within the transaction, and returns the source's description from before the copy. */
    private ResourceInfo copy(Journal journal, StorePath from, StorePath to, WriteMode mode) throws IOException {
        ResourceInfo source = stat(from).orElseThrow(() -> new NoSuchFileException(from.toString()));
        WriteMode actual = actualMode(journal, to, mode);
        journal.write(at(to), actual, source.size(), () -> {
            backend.copy(from, to, actual);
            return backend.stat(to).orElseThrow(() -> new IOException("another writer has deleted the copy"));
        });
        return source;
    }

    @Override
    public void delete(StorePath path) throws IOException {
        Journal journal = JournalSynchronization.currentOrNew();
        if (journal == null) {
            backend.delete(path);
            return;
        }
        Optional<ResourceInfo> file = stat(path);
        if (file.isPresent()) {
            journal.delete(at(path), file.get().version());
        }
    }

    @Override
    public void deleteAll(StorePath directory) throws IOException {
        Journal journal = JournalSynchronization.currentOrNew();
        if (journal == null) {
            backend.deleteAll(directory);
            return;
        }
        for (Iterator<ResourceInfo> files = find(PathPattern.allBelow(directory)); files.hasNext(); ) {
            ResourceInfo file = files.next();
            journal.delete(at(directory.resolve(directory.relativize(file.path()))), file.version());
        }
    }

    private StoredPath at(StorePath path) {
        return new StoredPath(backend, path);
    }
}
