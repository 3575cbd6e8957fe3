package io.github.resourcestore.backend.disk;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** What differs between the file systems of Linux, macOS and Windows. */
final class Platform {

    private static final Pattern WINDOWS_REFUSES = Pattern.compile(
            "(?is).*[<>:\"|?*].*|.*[. ]|(CON|PRN|AUX|NUL|CONIN\\$|CONOUT\\$|(COM|LPT)[0-9¹²³]) *(\\..*)?");
    private static final int RENAME_ATTEMPTS = 10;
    private static final Log logger = LogFactory.getLog(DiskBackend.class);

    private final boolean host;
    private final boolean windows;
    private final boolean mayFoldNames;
    private final boolean unixAttributes;
    private final AtomicBoolean warnedOfDirectorySync = new AtomicBoolean();

    Platform(FileSystem fileSystem) {
        host = fileSystem.equals(FileSystems.getDefault());
        windows = fileSystem.getSeparator().equals("\\");
        mayFoldNames = !host || !System.getProperty("os.name", "").startsWith("Linux");
        unixAttributes = fileSystem.supportedFileAttributeViews().contains("unix");
    }

    /** On Windows an open file cannot be deleted at once, and closing it may change its time again. */
    boolean pinsOpenFiles() {
        return windows;
    }

    boolean hasUnixAttributes() {
        return unixAttributes;
    }

    /** On Linux, the JDK copies them with a file's other extended attributes. */
    boolean hasPosixAcls() {
        return !mayFoldNames;
    }

    /** Such a lock is dropped when its process closes any channel to the file. */
    boolean hasPosixLocks() {
        return host && !windows;
    }

    /** Whether {@link #realName} knows. On Linux it does not, and {@link Spelling} finds out. */
    boolean reportsRealNames() {
        return mayFoldNames;
    }

    /** Windows calls a deduplicated or cloud file "other", and has no pipes or devices in its folders. */
    boolean isFile(BasicFileAttributes attributes) {
        return attributes.isRegularFile() || (windows && attributes.isOther() && !attributes.isDirectory());
    }

    /** The entry with exactly this name. A name that would mean something else here is refused. */
    Path child(Path directory, String name) {
        if (windows && WINDOWS_REFUSES.matcher(name).matches()) {
            throw new InvalidPathException(
                    name,
                    "Windows does not allow the name '" + name
                            + "': it is a device name, ends in a dot or a space, or holds one of <>:\"|?*");
        }
        Path child;
        try {
            child = directory.resolve(name);
        } catch (InvalidPathException ex) {
            throw namesAreUtf8() ? ex : new InvalidPathException(name, localeProblem());
        }
        if (mayFoldNames && !String.valueOf(child.getFileName()).equals(name)) {
            throw new InvalidPathException(
                    name, "this file system would keep '" + name + "' in another Unicode form; normalise it to NFC");
        }
        return child;
    }

    /** The name under which an existing entry is really kept, which may differ in case or Unicode form. */
    String realName(Path entry, String name, boolean link) throws IOException {
        if (!mayFoldNames) {
            return name;
        }
        if (!link) {
            return String.valueOf(entry.toRealPath().getFileName());
        }
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(
                entry.getParent(),
                sibling -> String.valueOf(sibling.getFileName()).equals(name))) {
            return siblings.iterator().hasNext() ? name : "another spelling";
        }
    }

    boolean namesAreUtf8() {
        return !host || windows || nameEncoding().equalsIgnoreCase("UTF-8");
    }

    static String localeProblem() {
        return "the locale of this JVM encodes file names as " + nameEncoding()
                + ", which cannot express this name. Start the JVM with a UTF-8 locale, such as LC_ALL=C.UTF-8";
    }

    private static String nameEncoding() {
        return System.getProperty("sun.jnu.encoding", "UTF-8");
    }

    /** Replaces the target atomically. Windows refuses while a reader or a virus scanner has it open, so it retries. */
    void rename(Path from, Path to) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                Files.move(from, to, StandardCopyOption.ATOMIC_MOVE, StandardCopyOption.REPLACE_EXISTING);
                return;
            } catch (FileSystemException ex) {
                // A sharing violation has no class of its own.
                boolean busy = ex instanceof AccessDeniedException || ex.getClass() == FileSystemException.class;
                if (!windows || !busy) {
                    throw Refusal.explain(ex);
                }
                if (attempt == RENAME_ATTEMPTS) {
                    throw new IOException(
                            "Windows would not replace " + to + ": it is open elsewhere, or read-only", ex);
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1L << attempt));
            }
        }
    }

    /**
     * Gives a file a second name. Unlike a rename, that fails if any program has taken the name.
     *
     * @return false if the mount has no hard links, or refuses this one
     */
    boolean link(Path file, Path name) throws IOException {
        try {
            Files.createLink(name, file);
            return true;
        } catch (FileAlreadyExistsException | NoSuchFileException ex) {
            throw ex;
        } catch (FileSystemException | UnsupportedOperationException ex) {
            return false;
        }
    }

    /** Waits until a file's content is on the device. */
    static void force(FileChannel channel) throws IOException {
        try {
            channel.force(true);
        } catch (IOException ex) {
            throw Refusal.UNSUPPORTED.caused(ex)
                    ? new IOException(
                            "this mount cannot sync a file (" + ex.getMessage()
                                    + "). Set the store's sync property to false to write without that guarantee",
                            ex)
                    : ex;
        }
    }

    /** Makes a rename or a deletion durable. Java cannot open a directory on Windows, so there it does nothing. */
    void syncDirectory(Path directory) throws IOException {
        if (host && !windows) {
            try {
                uninterruptibly(directory, StandardOpenOption.READ, channel -> channel.force(true));
            } catch (NoSuchFileException ex) {
                // It was emptied and removed meanwhile, and whoever did that syncs its parent.
            } catch (IOException ex) {
                // A drop box cannot be opened, and network and FUSE mounts often make names durable by themselves.
                if (!(ex instanceof AccessDeniedException) && !Refusal.UNSUPPORTED.caused(ex)) {
                    throw ex;
                }
                if (!warnedOfDirectorySync.getAndSet(true)) {
                    logger.warn("Cannot sync " + directory.toUri()
                            + ", so a new name there may not survive a power cut: " + ex);
                }
            }
        }
    }

    /** Finishes a step that must not be left out. An interrupt closes a channel, so the step gets a new one. */
    static void uninterruptibly(Path file, OpenOption option, ChannelStep step) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                interrupted |= Thread.interrupted();
                try (FileChannel channel = FileChannel.open(file, option)) {
                    step.run(channel);
                    return;
                } catch (ClosedByInterruptException ex) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @FunctionalInterface
    interface ChannelStep {
        void run(FileChannel channel) throws IOException;
    }
}
