package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.APPEND;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.springframework.core.io.ByteArrayResource;

/** The writer that {@link CrashIT} kills. It loads as little as it can, since it is started thousands of times. */
final class Victim {
    private Victim() {}

    /** Takes the root, and the number of the first version. */
    public static void main(String[] args) {
        ResourceStore store = new DefaultResourceStore(new DiskBackend(Path.of(args[0])));
        int first = Integer.parseInt(args[1]);
        for (int number = first; number < first + 100_000; number++) {
            String path = "d/" + number % 3;
            byte[] content = content(number);
            if (number % 2 == 0) {
                store.writeFrom(path, new ByteArrayResource(content));
            } else {
                store.writeBytes("incoming/next", content);
                store.move("incoming/next", path);
            }
            store.writeBytes("log", content, APPEND);
            System.out.println(number);
        }
    }

    /** A version of a file, from which its number can be read back and its wholeness checked. The sizes reach each way of writing. */
    static byte[] content(int number) {
        byte[] bytes = new byte[50_000 + number % 7 * 200_000];
        new SplittableRandom(number).nextBytes(bytes);
        return ByteBuffer.wrap(bytes).putInt(number).array();
    }
}
