package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.regex.Pattern;

/** Why a mount turned a call down. Java gives only the system's words, so in another language none is recognised. */
enum Refusal {
    UNSUPPORTED("not supported|not implemented|invalid argument|no locks available"),
    NOT_PERMITTED("operation not permitted"),
    READ_ONLY("read-only file system"),
    NO_SPACE("no space left|quota exceeded"),
    MOUNT_POINT("resource busy");

    private final Pattern words;

    Refusal(String words) {
        this.words = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
    }

    boolean caused(IOException ex) {
        String reason = ex instanceof FileSystemException onFile ? onFile.getReason() : ex.getMessage();
        return reason != null && words.matcher(reason).find();
    }

    /** Adds the remedy to a refused rename or deletion. */
    static IOException explain(IOException ex) {
        return MOUNT_POINT.caused(ex)
                ? new IOException(
                        ex.getMessage() + ". A file that is mounted on its own cannot be replaced in one step, moved or"
                                + " deleted. Mount the folder that holds it instead",
                        ex)
                : ex;
    }
}
