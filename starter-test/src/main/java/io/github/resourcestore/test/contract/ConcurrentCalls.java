package io.github.resourcestore.test.contract;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceStoreException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Threads that start at the same moment. */
final class ConcurrentCalls {

    static final int THREADS = 4;

    private ConcurrentCalls() {}

    /** The names of the racers whose change was not refused in the given way. */
    static List<String> winners(Class<? extends ResourceStoreException> loss, Consumer<String> change)
            throws Exception {
        List<String> winners = new CopyOnWriteArrayList<>();
        race(name -> {
            try {
                change.accept(name);
                winners.add(name);
            } catch (ResourceStoreException ex) {
                if (!loss.isInstance(ex)) {
                    throw ex;
                }
            }
        });
        return winners;
    }

    static boolean succeeds(Runnable write) {
        try {
            write.run();
            return true;
        } catch (ResourceConflictException ex) {
            return false;
        }
    }

    static void race(Consumer<String> racer) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(THREADS);
        CyclicBarrier start = new CyclicBarrier(THREADS);
        try {
            List<Callable<String>> racers = IntStream.range(0, THREADS)
                    .<Callable<String>>mapToObj(i -> () -> {
                        start.await();
                        racer.accept("t" + i);
                        return "done";
                    })
                    .toList();
            for (Future<String> result : pool.invokeAll(racers, 2, TimeUnit.MINUTES)) {
                result.get();
            }
        } finally {
            pool.shutdownNow();
        }
    }
}
