package io.github.resourcestore.test.internal.mount.hook;

/** The kinds of hook, by the part of the JDK that they intercept. */
public enum HookFamily {
    /** The calls that {@code java.io.File} makes to the operating system's {@code java.io.FileSystem}. */
    FILE,
    /** The native methods of {@code java.io}'s streams and {@code RandomAccessFile}. */
    STREAM,
    /** The default file system's provider, which serves {@code Files}. */
    PROVIDER,
    /**
     * The few methods of a {@code Path} that look at the disk, and {@code WatchKey.watchable}, which reveals a path.
     */
    PATH,
    /** File channels, and the closing of any descriptor. */
    CHANNEL,
    /** The calls by which {@code Files.readAllBytes} and {@code Files.write} open a file that they also close. */
    WHOLE_FILE,
    /** Unix domain sockets, which have a name in the file system. */
    SOCKET
}
