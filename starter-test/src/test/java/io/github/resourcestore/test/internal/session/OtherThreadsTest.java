package io.github.resourcestore.test.internal.session;

import static io.github.resourcestore.test.OperationType.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.Operation;
import java.io.InputStream;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The check after a test, when a server's thread is still at work. */
class OtherThreadsTest {

    private final CapturingResourceStore store = CapturingResourceStore.inMemory();
    private final ExecutorService server = Executors.newSingleThreadExecutor(work -> new Thread(work, "server"));

    @AfterEach
    void stopServer() {
        server.shutdownNow();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStreamThatAnotherThreadClosesALittleLaterIsNoLeak(boolean openedThere) throws Exception {
        store.given("a", "a");
        InputStream in =
                openedThere ? server.submit(() -> store.newInputStream("a")).get() : store.newInputStream("a");
        server.submit(() -> in.read()).get();
        Thread test = Thread.currentThread();
        Future<?> closing = server.submit(() -> {
            while (test.getState() != Thread.State.TIMED_WAITING && !Thread.interrupted()) {
                Thread.onSpinWait();
            }
            in.close();
            return in;
        });

        store.verifyClean();

        assertThat(store.operations()).singleElement().returns(Operation.Outcome.SUCCEEDED, Operation::outcome);
        closing.get();
    }

    @Test
    void aStreamThatAnotherThreadNeverClosesIsALeak() throws Exception {
        server.submit(() -> store.newOutputStream("a")).get();

        assertThatThrownBy(store::verifyClean)
                .hasMessageStartingWith("1 stream was never closed:\n  write 'a', opened at");
    }

    @Test
    void anAssertionInAHookIsNotLostOnAnotherThread() {
        store.on(WRITE, "a").run(() -> assertThat(store).file("lock"));

        assertThatThrownBy(server.submit(() -> store.writeString("a", ""))::get)
                .hasCauseInstanceOf(AssertionError.class);

        assertThatThrownBy(store::verifyClean)
                .hasMessageStartingWith(
                        "An assertion in the hook of on(WRITE, \"a\").run(...) failed on the thread server: Expected file 'lock'");
    }
}
