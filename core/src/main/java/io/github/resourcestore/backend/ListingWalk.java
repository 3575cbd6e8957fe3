package io.github.resourcestore.backend;

import io.github.resourcestore.ResourceInfo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds files depth first, listing only the directories that can hold a match. */
final class ListingWalk implements Iterator<ResourceInfo> {

    private final StorageBackend backend;
    private final PathPattern pattern;
    private final Deque<Iterator<ResourceInfo>> open = new ArrayDeque<>();
    private @Nullable ResourceInfo next;

    ListingWalk(StorageBackend backend, PathPattern pattern) throws IOException {
        this.backend = backend;
        this.pattern = pattern;
        open.push(backend.list(pattern.directory()));
    }

    @Override
    public boolean hasNext() {
        while (next == null && !open.isEmpty()) {
            Iterator<ResourceInfo> entries = open.element();
            if (!entries.hasNext()) {
                open.pop();
                continue;
            }
            ResourceInfo entry = entries.next();
            if (!entry.isDirectory()) {
                next = pattern.matches(entry.path()) ? entry : null;
            } else if (pattern.mayMatchBelow(entry.path())) {
                enter(entry.path());
            }
        }
        return next != null;
    }

    private void enter(String directory) {
        StorePath base = pattern.directory();
        try {
            open.push(backend.list(base.resolve(base.relativize(directory))));
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    @Override
    public ResourceInfo next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        ResourceInfo found = Objects.requireNonNull(next);
        next = null;
        return found;
    }
}
