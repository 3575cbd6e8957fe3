package io.github.resourcestore.backend.disk.internal.fs;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.regex.Pattern;

/**
 * The reasons for which a volume refuses a call. Java gives only the operating system's message, so none is recognised
 * if that is not in English.
 */
public enum OsError {
    UNSUPPORTED("not supported|not implemented|invalid argument|no locks available"),
    NOT_PERMITTED("operation not permitted"),
    READ_ONLY("read-only file system"),
    NO_SPACE("no space left|quota exceeded"),
    MOUNT_POINT("resource busy");

    private final Pattern words;

    OsError(String words) {
        this.words = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
    }

    public boolean caused(IOException ex) {
        String reason = ex instanceof FileSystemException onFile ? onFile.getReason() : ex.getMessage();
        return reason != null && words.matcher(reason).find();
    }

    /**
     * Wraps the exception, because the store would report a plain {@link NoSuchFileException} as "not found" for the
     * path that is being written.
     */
    public static IOException removedDuringWrite(NoSuchFileException ex) {
        return new IOException("another program removed " + ex.getFile() + " during the write", ex);
    }

    /** Adds the remedy to a refused rename or deletion. */
    public static IOException explain(IOException ex) {
        String remedy = ". A file that is mounted on its own cannot be replaced in one step, moved or deleted."
                + " Mount the folder that holds it instead";
        return MOUNT_POINT.caused(ex) ? new IOException(ex.getMessage() + remedy, ex) : ex;
    }
}
