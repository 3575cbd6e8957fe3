package io.github.resourcestore.backend.disk.internal.fs;

import io.github.resourcestore.internal.Interrupts;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Flushes changes to the device (fsync), if the store's {@code sync} property asks for that. */
public final class DeviceSync {
    private static final Log logger = LogFactory.getLog(DeviceSync.class);

    private final boolean enabled;
    private final boolean syncsDirectories;
    private final AtomicBoolean warned = new AtomicBoolean();

    public DeviceSync(boolean enabled, FileSystemTraits traits) {
        this.enabled = enabled;
        this.syncsDirectories = enabled && traits.isPosixHost();
    }

    public boolean isEnabled() {
        return enabled;
    }

    public void content(FileChannel file) throws IOException {
        try {
            if (enabled) {
                file.force(true);
            }
        } catch (IOException ex) {
            String remedy = "Set the store's sync property to false to write without that guarantee";
            throw OsError.UNSUPPORTED.caused(ex)
                    ? new IOException("this volume cannot sync a file (" + ex.getMessage() + "). " + remedy, ex)
                    : ex;
        }
    }

    /** Makes a rename or a deletion durable. Java cannot open a directory on Windows, so there it does nothing. */
    public void directory(Path directory) throws IOException {
        if (!syncsDirectories) {
            return;
        }
        try {
            Interrupts.postpone(() -> {
                try (FileChannel channel = FileChannel.open(directory)) {
                    channel.force(true);
                }
            });
        } catch (NoSuchFileException ex) {
            // The directory was emptied and removed meanwhile, and whoever did that syncs its parent.
        } catch (IOException ex) {
            // Only warn if the directory cannot be synced at all: a write-only directory cannot be opened, and network
            // and FUSE volumes often make names durable by themselves.
            if (!(ex instanceof AccessDeniedException) && !OsError.UNSUPPORTED.caused(ex)) {
                throw ex;
            }
            if (!warned.getAndSet(true)) {
                logger.warn("Cannot sync " + directory.toUri() + ", so a new name there may not survive a power cut: "
                        + ex);
            }
        }
    }
}
