package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A bucket without versioning, with no property beyond the address and the keys. */
class CephPlainIT extends CephContract {

    CephPlainIT() {
        super(false);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "EXTEND_BY_MUCH")
    void twoProcessesLoseNothing(Race race) throws Exception {
        race.inTwoProcesses(ceph.place("pre"), createStore(), TURNS);
    }

    @Test
    void rotatingALogLosesNoAppend() {
        ResourceStore writer = createStore();
        ResourceStore mover = createStore();
        List<String> lines =
                IntStream.range(0, 4 * TURNS).mapToObj(String::valueOf).toList();
        CompletableFuture<Void> writing =
                CompletableFuture.runAsync(() -> lines.forEach(line -> writer.writeString("log", line + "\n", APPEND)));

        for (int turn = 0; !writing.isDone() || mover.exists("log"); turn++) {
            String target = "old/" + turn;
            Throwable refusal = catchThrowable(() -> mover.move("log", target));
            assertThat(String.valueOf(refusal)).matches("null|.*(no such file|the source).*");
        }

        writing.join();
        assertThat(mover.find("old/*").flatMap(file -> mover.readLines(file.path()).stream()))
                .containsAll(lines);
    }

    @Test
    void versioningThatIsTurnedOnLaterIsNoticed() {
        ResourceStore store = createStore();
        store.writeString("a", "1", CREATE_NEW);
        ceph.setVersioning("Enabled");

        assertThatThrownBy(() -> store.writeString("b", "2", CREATE_NEW))
                .hasMessageContaining("versioning has been turned on");
        assertThatThrownBy(() -> store.writeString("a", "3", CREATE_NEW)).hasMessageContaining("does not enforce");
        assertThat(store.readString("a")).isEqualTo("1");
    }

    @Test
    void curlFollowsSignedRequests() throws Exception {
        SignedRequests.assertThatTheyWork(createStore());
    }
}
