package io.github.resourcestore.testbed.power;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Changes files on several threads, each with names of its own in shared folders. Before and after each change it prints
 * which states a power cut may leave. Each content has a size of its own, so that sizes tell versions apart.
 */
final class Workload {
    private final ResourceStore store;
    private final int thread;
    private final Random random;
    private final List<String> paths;
    private final Map<String, String> sizes = new TreeMap<>();
    private int lastSize = 10;

    private Workload(ResourceStore store, int thread) {
        this.store = store;
        this.thread = thread;
        this.random = new Random(thread);
        this.paths = Stream.of("top", "a/one", "a/b/two", "a/b/three", "c/d/four")
                .map(path -> path + thread)
                .toList();
        paths.forEach(path -> sizes.put(path, "none"));
    }

    /** Takes the root, and the number of changes for each thread. */
    public static void main(String[] args) {
        ResourceStore store = new DefaultResourceStore(new DiskBackend(Path.of(args[0])));
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            IntStream.range(0, 4)
                    .mapToObj(thread -> new Workload(store, thread))
                    .map(work -> CompletableFuture.runAsync(
                            () -> IntStream.range(0, Integer.parseInt(args[1])).forEach(work::change), pool))
                    .toList()
                    .forEach(CompletableFuture::join);
        } finally {
            pool.shutdown();
        }
    }

    private void change(int number) {
        String path = paths.get(random.nextInt(paths.size()));
        String other = paths.get((paths.indexOf(path) + 1 + random.nextInt(paths.size() - 1)) % paths.size());
        boolean exists = !sizes.get(path).equals("none");
        lastSize += 7;
        byte[] content = new byte[lastSize + (random.nextInt(8) == 0 ? 1_100_000 : 0)];
        String size = String.valueOf(content.length);
        switch (random.nextInt(exists ? 9 : 4)) {
            case 0 -> run(() -> store.writeBytes(path, content), Map.of(path, size));
            case 1 ->
                run(
                        () -> store.write(path, out -> out.write(content), WriteOption.metadata("n", size)),
                        Map.of(path, size));
            case 2 ->
                run(
                        () -> store.writeBytes(
                                path,
                                content,
                                exists
                                        ? WriteOption.ifVersion(
                                                store.stat(path).orElseThrow().version())
                                        : CREATE_NEW),
                        Map.of(path, size));
            case 3 ->
                run(
                        () -> store.writeBytes(path, content, APPEND),
                        Map.of(path, sum(path, size)),
                        Map.of(path, growing(path, size)));
            case 4, 5 -> run(() -> store.delete(path), Map.of(path, "none"));
            case 6 -> run(() -> store.copy(path, other), Map.of(other, sizes.get(path)));
            case 7 -> {
                WriteOption[] options = sizes.get(other).equals("none") && number % 2 == 0
                        ? new WriteOption[] {CREATE_NEW}
                        : new WriteOption[0];
                run(
                        () -> store.move(path, other, options),
                        Map.of(path, "none", other, sizes.get(path)),
                        Map.of(other, sizes.get(path)));
            }
            default ->
                run(
                        () -> store.move(path, other, APPEND),
                        Map.of(path, "none", other, sum(other, sizes.get(path))),
                        Map.of(other, growing(other, sizes.get(path))));
        }
    }

    private String sum(String path, String added) {
        return sizes.get(path).equals("none")
                ? added
                : String.valueOf(Long.parseLong(sizes.get(path)) + Long.parseLong(added));
    }

    /** An append that was not acknowledged may be there in part. */
    private String growing(String path, String added) {
        return sizes.get(path).equals("none") ? added : sizes.get(path) + ".." + sum(path, added);
    }

    private void run(Runnable change, Map<String, String> result) {
        run(change, result, result);
    }

    private void run(Runnable change, Map<String, String> result, Map<String, String> halfway) {
        System.out.print("expect " + thread + " " + with(Map.of()) + "|" + with(halfway) + "|" + with(result) + "\n");
        change.run();
        sizes.putAll(result);
        System.out.print("expect " + thread + " " + with(Map.of()) + "\n");
    }

    private String with(Map<String, String> changes) {
        return sizes.keySet().stream()
                .map(path -> path + "=" + changes.getOrDefault(path, sizes.get(path)))
                .collect(Collectors.joining(","));
    }
}
