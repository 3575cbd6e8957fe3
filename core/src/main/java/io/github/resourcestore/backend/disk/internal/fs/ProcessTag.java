package io.github.resourcestore.backend.disk.internal.fs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;

/** Identifies a process in the files that it leaves on disk, so that other processes can tell when it has died. */
public final class ProcessTag {

    /**
     * The prefix of this process's tags. It is the same for every class loader in this JVM, and differs after a
     * restart, even with the same process id.
     */
    public static final String OWN = ProcessHandle.current().pid() + "-"
            + ProcessHandle.current()
                    .info()
                    .startInstant()
                    .orElseGet(Instant::now)
                    .toEpochMilli() + "-";

    private static final String UNKNOWN = "x";

    /** Identifies the machine's boot and the container, since process ids are comparable only within those. */
    private static final String ID_SPACE = idSpace();

    private ProcessTag() {}

    private static String idSpace() {
        try {
            String space = Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
                    + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
            return Integer.toHexString(space.hashCode());
        } catch (IOException ex) {
            return UNKNOWN;
        }
    }

    /** Returns a new, unique tag of under 60 characters that identifies this process. */
    public static String unique() {
        return OWN + ID_SPACE + "-"
                + Long.toHexString(ThreadLocalRandom.current().nextLong());
    }

    public static boolean isOwn(String tag) {
        return tag.startsWith(OWN + ID_SPACE + "-");
    }

    /** Whether the tag's process has certainly ended. False if unsure, as for a process in another container. */
    public static boolean isKnownDead(String tag) {
        String[] parts = tag.split("-", -1);
        return parts.length == 4
                && !ID_SPACE.equals(UNKNOWN)
                && parts[2].equals(ID_SPACE)
                && parts[0].matches("\\d{1,10}")
                && ProcessHandle.of(Long.parseLong(parts[0])).isEmpty();
    }
}
