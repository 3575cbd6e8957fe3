package io.github.resourcestore.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A loopback relay that gives each connection 10 MiB/s in each direction, as a distant server would. */
final class SlowRelay implements AutoCloseable {
    private static final double NANOS_PER_BYTE = 1e9 / (10 << 20);

    /** How much of an idle time or a late wake-up a connection may make up for. */
    private static final long SLACK = TimeUnit.MILLISECONDS.toNanos(20);

    private final ServerSocket listener = new ServerSocket(0, 1000, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    /** While this is off, the relay delays nothing. */
    volatile boolean slow = true;

    /** The latency is added to each piece that a client sends, so it suits only small requests. */
    SlowRelay(URI server, Duration latency) throws IOException {
        threads.execute(() -> {
            try {
                while (true) {
                    Socket client = listener.accept();
                    Socket behind = new Socket(InetAddress.getLoopbackAddress(), server.getPort());
                    threads.execute(() -> relay(client, behind, latency));
                    threads.execute(() -> relay(behind, client, Duration.ZERO));
                }
            } catch (IOException ex) {
                // The relay was closed.
            }
        });
    }

    URI endpoint() {
        return URI.create("http://127.0.0.1:" + listener.getLocalPort());
    }

    private void relay(Socket from, Socket to, Duration latency) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[64 * 1024];
            long due = System.nanoTime();
            for (int count = from.getInputStream().read(buffer);
                    count >= 0;
                    count = from.getInputStream().read(buffer)) {
                due = Math.max(due, System.nanoTime() - SLACK) + (long) (count * NANOS_PER_BYTE);
                if (slow) {
                    LockSupport.parkNanos(Math.max(0, due - System.nanoTime()) + latency.toNanos());
                } else {
                    due = System.nanoTime();
                }
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException ex) {
            // One side hung up, and the other is closed with it.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }
}
