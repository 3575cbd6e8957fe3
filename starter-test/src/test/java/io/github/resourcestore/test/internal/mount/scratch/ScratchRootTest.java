package io.github.resourcestore.test.internal.mount.scratch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

@DisabledOnOs(
        value = OS.WINDOWS,
        disabledReason = "It is about a POSIX rename. On Windows, a later run removes what is left")
class ScratchRootTest {

    @RepeatedTest(5)
    void aThreadThatIsStillAtWorkLeavesNothingBehind() throws Exception {
        ScratchRoot area = new ScratchRoot();
        CountDownLatch atWork = new CountDownLatch(20);
        AtomicBoolean removed = new AtomicBoolean();
        FutureTask<Boolean> late = new FutureTask<>(() -> {
            while (!removed.get()) {
                try {
                    DirectFiles.createDirectories(area.unused().resolve("tmp"));
                    atWork.countDown();
                } catch (NoSuchFileException ex) {
                    return true;
                }
            }
            return false;
        });
        new Thread(late).start();
        atWork.await();

        area.removeAll();
        removed.set(true);
        late.get();

        assertThatIOException()
                .isThrownBy(() -> DirectFiles.createDirectories(area.unused()))
                .withMessageContaining("the JVM is shutting down");
        assertThat(area.root()).doesNotExist();
        assertThat(Path.of(area.name() + "-ended")).doesNotExist();
    }
}
