package io.github.resourcestore.backend.disk.internal.directory;

import io.github.resourcestore.backend.disk.internal.fs.BoundedCache;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Tells when a job that is done once an hour for each directory is due. */
public final class HourlySchedule {
    private final BoundedCache<Path, Long> lastDone = new BoundedCache<>(10_000);

    public boolean isDue(Path directory) {
        Long last = lastDone.get(directory);
        return last == null || System.nanoTime() - last >= TimeUnit.HOURS.toNanos(1);
    }

    public void noteDone(Path directory) {
        lastDone.put(directory, System.nanoTime());
    }
}
