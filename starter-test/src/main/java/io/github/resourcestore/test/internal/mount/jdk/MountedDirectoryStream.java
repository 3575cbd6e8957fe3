package io.github.resourcestore.test.internal.mount.jdk;

import io.github.resourcestore.test.Operation.Outcome;
import io.github.resourcestore.test.internal.recording.OperationCapture;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Path;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A directory stream that shows its entries under the path that the caller gave. */
final class MountedDirectoryStream implements DirectoryStream<Path> {

    private final DirectoryStream<Path> entries;
    private final Path directory;
    private final @Nullable OperationCapture capture;

    MountedDirectoryStream(DirectoryStream<Path> entries, Path directory, @Nullable OperationCapture capture) {
        this.entries = entries;
        this.directory = directory;
        this.capture = capture;
    }

    @Override
    public Iterator<Path> iterator() {
        Iterator<Path> found = entries.iterator();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return found.hasNext();
            }

            @Override
            public Path next() {
                Path entry = directory.resolve(found.next().getFileName());
                try {
                    if (capture != null) {
                        capture.passFile();
                    }
                } catch (IOException ex) {
                    throw new DirectoryIteratorException(ex);
                }
                return entry;
            }
        };
    }

    @Override
    public void close() throws IOException {
        entries.close();
        if (capture != null) {
            capture.close(Outcome.SUCCEEDED);
        }
    }
}
