package io.github.resourcestore.testbed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;

/**
 * A loopback relay that lets a server work on one request at a time. S3 checks {@code If-Match} and writes in one step.
 * S3Proxy takes two, so that racing requests can both win; behind this relay it behaves as S3 does. Clients still race
 * from one request to the next, which is what the tests are about.
 */
final class OneAtATime implements AutoCloseable {

    private static final Pattern REQUEST = Pattern.compile("(GET|HEAD|PUT|POST|DELETE) /");
    private static final Pattern FINAL_REPLY = Pattern.compile("(HTTP/1.1 100[^\r]*\r\n\r\n)?HTTP/1.1 [2-5]");

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Semaphore turn = new Semaphore(1, true);

    OneAtATime(URI server) throws IOException {
        threads.execute(() -> {
            try {
                while (true) {
                    connect(listener.accept(), new Socket(InetAddress.getLoopbackAddress(), server.getPort()));
                }
            } catch (IOException ex) {
                // The relay was closed.
            }
        });
    }

    URI endpoint() {
        return URI.create("http://127.0.0.1:" + listener.getLocalPort());
    }

    private void connect(Socket client, Socket server) {
        AtomicBoolean holding = new AtomicBoolean();
        Runnable release = () -> turn.release(holding.getAndSet(false) ? 1 : 0);
        threads.execute(() -> relay(
                client,
                server,
                REQUEST,
                () -> {
                    turn.acquireUninterruptibly();
                    holding.set(true);
                },
                release));
        threads.execute(() -> relay(server, client, FINAL_REPLY, release, release));
    }

    private static void relay(Socket from, Socket to, Pattern start, Runnable atStart, Runnable atEnd) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[64 * 1024];
            for (int count = from.getInputStream().read(buffer);
                    count >= 0;
                    count = from.getInputStream().read(buffer)) {
                if (start.matcher(new String(buffer, 0, Math.min(count, 64), ISO_8859_1))
                        .lookingAt()) {
                    atStart.run();
                }
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException ex) {
            // One side hung up, and the other is closed with it.
        } finally {
            atEnd.run();
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }
}
