package io.github.resourcestore.backend.memory;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.backend.PathPattern;
import io.github.resourcestore.backend.StorePath;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from paths to files in listing order: an AVL tree whose changes copy one branch. A snapshot costs
 * nothing, and readers need no lock.
 */
final class FileTree {

    static final FileTree EMPTY = new FileTree(null);

    private final @Nullable Node root;

    private FileTree(@Nullable Node root) {
        this.root = root;
    }

    @Nullable
    MemoryFile get(String path) {
        for (Node node = root; node != null; ) {
            int order = node.compare(path);
            if (order == 0) {
                return node.file;
            }
            node = order < 0 ? node.left : node.right;
        }
        return null;
    }

    /** Returns the first file whose path starts with the prefix, or null. */
    @Nullable
    MemoryFile firstWith(String prefix) {
        MemoryFile first = firstFrom(prefix);
        return first != null && first.path().startsWith(prefix) ? first : null;
    }

    /** Returns the first matching file after a path, or null. It skips each directory that cannot hold a match. */
    @Nullable
    MemoryFile nextMatch(PathPattern pattern, String after) {
        String prefix = pattern.literalPrefix();
        MemoryFile file = firstFrom(StorePath.LISTING_ORDER.compare(after, prefix) < 0 ? prefix : after + '\0');
        while (file != null && file.path().startsWith(prefix)) {
            String path = file.path();
            if (pattern.matches(path)) {
                return file;
            }
            int slash = path.indexOf('/');
            while (slash >= 0 && pattern.mayMatchBelow(path.substring(0, slash))) {
                slash = path.indexOf('/', slash + 1);
            }
            file = firstFrom(slash < 0 ? path + '\0' : path.substring(0, slash) + (char) ('/' + 1));
        }
        return null;
    }

    private @Nullable MemoryFile firstFrom(String text) {
        MemoryFile best = null;
        for (Node node = root; node != null; ) {
            if (node.compare(text) <= 0) {
                best = node.file;
                node = node.left;
            } else {
                node = node.right;
            }
        }
        return best;
    }

    /** Adds the files and directories directly below a prefix, in order, without visiting what lies deeper. */
    void listInto(List<ResourceInfo> entries, String prefix) {
        list(root, prefix, entries, null);
    }

    /**
     * Adds a subtree's entries to the listing, in order.
     *
     * @param passing the prefix of the directory that was listed last, whose files are skipped; null if there is none
     * @return the value of {@code passing} for the nodes after this subtree
     */
    private static @Nullable String list(
            @Nullable Node node, String prefix, List<ResourceInfo> entries, @Nullable String passing) {
        if (node == null) {
            return passing;
        }
        String path = node.file.path();
        if (!path.startsWith(prefix)) {
            return list(node.compare(prefix) < 0 ? node.left : node.right, prefix, entries, passing);
        }
        if (passing != null && path.startsWith(passing)) {
            return list(node.right, prefix, entries, passing);
        }
        String current = list(node.left, prefix, entries, passing);
        int slash = path.indexOf('/', prefix.length());
        if (slash < 0) {
            entries.add(node.file.info());
        } else if (current == null || !path.startsWith(current)) {
            entries.add(ResourceInfo.directory(path.substring(0, slash)));
            current = path.substring(0, slash + 1);
        }
        return list(node.right, prefix, entries, current);
    }

    FileTree with(MemoryFile file) {
        return new FileTree(insert(root, file));
    }

    FileTree without(String path) {
        return new FileTree(remove(root, path));
    }

    private static Node insert(@Nullable Node node, MemoryFile file) {
        if (node == null) {
            return new Node(null, file, null);
        }
        int order = node.compare(file.path());
        if (order == 0) {
            return new Node(node.left, file, node.right);
        }
        return order < 0
                ? balance(insert(node.left, file), node.file, node.right)
                : balance(node.left, node.file, insert(node.right, file));
    }

    private static @Nullable Node remove(@Nullable Node node, String path) {
        if (node == null) {
            return null;
        }
        int order = node.compare(path);
        if (order != 0) {
            return order < 0
                    ? balance(remove(node.left, path), node.file, node.right)
                    : balance(node.left, node.file, remove(node.right, path));
        }
        if (node.right == null) {
            return node.left;
        }
        Node successor = node.right;
        while (successor.left != null) {
            successor = successor.left;
        }
        return balance(node.left, successor.file, remove(node.right, successor.file.path()));
    }

    private static Node balance(@Nullable Node left, MemoryFile file, @Nullable Node right) {
        if (left != null && left.height > height(right) + 1) {
            Node inner = left.right;
            return inner != null && inner.height > height(left.left)
                    ? new Node(
                            new Node(left.left, left.file, inner.left), inner.file, new Node(inner.right, file, right))
                    : new Node(left.left, left.file, new Node(inner, file, right));
        }
        if (right != null && right.height > height(left) + 1) {
            Node inner = right.left;
            return inner != null && inner.height > height(right.right)
                    ? new Node(
                            new Node(left, file, inner.left),
                            inner.file,
                            new Node(inner.right, right.file, right.right))
                    : new Node(new Node(left, file, inner), right.file, right.right);
        }
        return new Node(left, file, right);
    }

    private static int height(@Nullable Node node) {
        return node == null ? 0 : node.height;
    }

    private static final class Node {

        final @Nullable Node left;
        final MemoryFile file;
        final @Nullable Node right;
        final int height;

        Node(@Nullable Node left, MemoryFile file, @Nullable Node right) {
            this.left = left;
            this.file = file;
            this.right = right;
            this.height = 1 + Math.max(height(left), height(right));
        }

        int compare(String path) {
            return file.sortsNaturally()
                    ? path.compareTo(file.path())
                    : StorePath.LISTING_ORDER.compare(path, file.path());
        }
    }
}
