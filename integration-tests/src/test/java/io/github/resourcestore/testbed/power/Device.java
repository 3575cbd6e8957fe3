package io.github.resourcestore.testbed.power;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/**
 * A file system that keeps, at a power cut, only what POSIX promises: a file's content once the file was synced, and a
 * change of names once a directory that it touches was. Anything else may be there or not. A rename is one change.
 */
final class Device {
    private final Node root = new Node();
    private final Map<Name, Node> names = new HashMap<>();

    /** The names after the longest run of changes that are all on the device. */
    private final Map<Name, Node> settled = new HashMap<>();

    private final Deque<Change> later = new ArrayDeque<>();

    /** Null if there is none. */
    private Node find(Map<Name, Node> state, String path) {
        Node node = root;
        for (String name : StringUtils.tokenizeToStringArray(path, "/")) {
            node = state.get(new Name(node, name));
        }
        return node;
    }

    private Name nameOf(String path) {
        int slash = path.lastIndexOf('/');
        return new Name(find(names, path.substring(0, slash + 1)), path.substring(slash + 1));
    }

    private void change(Name from, Name to, Node node) {
        if (node != null) {
            Change change = new Change(from, to, node);
            change.applyTo(names);
            later.add(change);
        }
    }

    void create(String path) {
        change(null, nameOf(path), new Node());
    }

    void link(String from, String to) {
        change(null, nameOf(to), find(names, from));
    }

    void rename(String from, String to) {
        change(nameOf(from), nameOf(to), find(names, from));
    }

    void remove(String path) {
        change(nameOf(path), null, find(names, path));
    }

    void resize(String path, LongUnaryOperator size) {
        Node file = find(names, path);
        if (file != null) {
            file.size = size.applyAsLong(file.size);
        }
    }

    /** A sync covers what was there when it began. Returns what its end does. */
    Runnable beginSync(String path) {
        Node node = find(names, path);
        if (node == null) {
            return () -> {};
        }
        long size = node.size;
        List<Change> covered =
                later.stream().filter(change -> change.touches(node)).toList();
        return () -> {
            node.syncedSize = size;
            covered.forEach(change -> change.synced = true);
            while (!later.isEmpty() && later.element().synced) {
                later.remove().applyTo(settled);
            }
        };
    }

    /** Each file's size, or null, after a cut in which the suppliers choose which unsynced names and contents survive. */
    Function<String, Long> afterCut(BooleanSupplier keepsName, BooleanSupplier keepsContent) {
        Map<Name, Node> state = new HashMap<>(settled);
        later.stream()
                .filter(change -> change.synced || keepsName.getAsBoolean())
                .forEach(change -> change.applyTo(state));
        Map<Node, Long> sizes = new HashMap<>();
        return path -> {
            Node file = find(state, path);
            return file == null
                    ? null
                    : sizes.computeIfAbsent(file, node -> keepsContent.getAsBoolean() ? node.size : node.syncedSize);
        };
    }

    private static final class Node {
        long size;
        long syncedSize;
    }

    private record Name(Node directory, String name) {}

    private static final class Change {
        private final Name from;
        private final Name to;
        private final Node node;
        boolean synced;

        Change(Name from, Name to, Node node) {
            this.from = from;
            this.to = to;
            this.node = node;
        }

        boolean touches(Node directory) {
            return Stream.of(from, to).anyMatch(name -> name != null && directory.equals(name.directory));
        }

        void applyTo(Map<Name, Node> state) {
            state.remove(from, node);
            if (to != null) {
                state.put(to, node);
            }
        }
    }
}
