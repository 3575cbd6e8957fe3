package io.github.resourcestore.test.internal.mount.hook;

/** The kinds of hook. */
public enum HookFamily {
    /** What {@code java.io.File} asks of the system. */
    FILE,
    /** The native methods of {@code java.io}'s streams and {@code RandomAccessFile}. */
    STREAM,
    /** The default file system's provider, which serves {@code Files}. */
    PROVIDER,
    /** The few methods of a {@code Path} or a watch key that look at the disk, or show where they did. */
    PATH,
    /** File channels, and the closing of any descriptor. */
    CHANNEL,
    /** Where a method of {@code Files} opens a file that it also closes. */
    WHOLE_FILE,
    /** Unix domain sockets, which have a name in the file system. */
    SOCKET
}
