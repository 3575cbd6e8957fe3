package io.github.resourcestore.test.internal.mount.scratch;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A file, folder or link as it was at one moment. */
sealed interface SavedEntry {

    /** Returns the entry to restore: this one, or a regular file in place of a held file that has been closed. */
    default SavedEntry resolved() {
        return this;
    }

    /** A folder, without what is in it. */
    record Directory(Attributes attributes) implements SavedEntry {

        static final Directory NEW = new Directory(new Attributes(Map.of(), Map.of(), null));
    }

    /**
     * A regular file.
     *
     * @param version the change count, which is the first part of the version that the store reports for the file
     */
    record RegularFile(SavedContent content, Attributes attributes, long version) implements SavedEntry {}

    /**
     * A symbolic link.
     *
     * @param fromRoot whether the target was an absolute path in the scratch folder. It is then kept relative to the
     *     folder's root, so that the link can be restored in another scratch folder.
     */
    record Link(Path target, boolean fromRoot) implements SavedEntry {}

    /** A file that a bean keeps open for writing. */
    record Held(HeldFile file) implements SavedEntry {

        @Override
        public SavedEntry resolved() {
            return Objects.requireNonNullElse(file.closedAs(), this);
        }
    }

    /** A socket or a pipe, which can be left alone but not made again. */
    record Special() implements SavedEntry {}

    /**
     * All that a reset puts back besides the content.
     *
     * @param access the mode and owners, as in {@link FileStamp}; empty for the defaults of a new file
     * @param extended the user-defined extended attributes, which hold the store's metadata
     * @param modified the modification time; null if any time will do
     */
    record Attributes(
            Map<String, Object> access,
            Map<String, ByteBuffer> extended,
            @Nullable FileTime modified) {

        static Attributes of(Path file, FileStamp stamp) throws IOException {
            return new Attributes(stamp.access(), extendedOf(file), stamp.modified());
        }

        private static Map<String, ByteBuffer> extendedOf(Path file) throws IOException {
            UserDefinedFileAttributeView view = viewOf(file);
            List<String> names;
            try {
                names = view == null ? List.of() : view.list();
            } catch (FileSystemException ex) {
                // The file system has no extended attributes, or the file may not be read.
                return Map.of();
            }
            Map<String, ByteBuffer> values = new HashMap<>();
            for (String name : names) {
                ByteBuffer value =
                        ByteBuffer.allocate(Objects.requireNonNull(view).size(name));
                view.read(name, value);
                values.put(name, value.flip());
            }
            return Map.copyOf(values);
        }

        private static @Nullable UserDefinedFileAttributeView viewOf(Path file) {
            return DirectFiles.PROVIDER.getFileAttributeView(file, UserDefinedFileAttributeView.class);
        }

        /** Gives a file these attributes. It sets only those that differ, because a watcher sees each change. */
        void applyTo(Path file, FileStamp stamp) throws IOException {
            Map<String, ByteBuffer> present = extendedOf(file);
            if (!present.equals(extended)) {
                UserDefinedFileAttributeView view = Objects.requireNonNull(viewOf(file));
                for (String name : present.keySet()) {
                    view.delete(name);
                }
                for (Map.Entry<String, ByteBuffer> attribute : extended.entrySet()) {
                    view.write(attribute.getKey(), attribute.getValue().duplicate());
                }
            }
            if (modified != null && !modified.equals(stamp.modified())) {
                DirectFiles.setModified(file, modified);
            }
            stamp.changeAccess(file, access);
        }
    }
}
