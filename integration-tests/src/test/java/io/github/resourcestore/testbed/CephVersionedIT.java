package io.github.resourcestore.testbed;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceStore;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ceph enforces no condition in a versioned bucket, so the contract runs with the best effort accepted. */
class CephVersionedIT extends CephContract {

    CephVersionedIT() {
        super(true, Ceph.BEST_EFFORT);
    }

    @ParameterizedTest
    @CsvSource({"INCREMENT,", "CREATE,", "EXTEND," + Ceph.STRICT})
    void aRaceThatNeedsAConditionAcknowledgesNothing(Race race, String setting) {
        ResourceStore store = setting == null ? ceph.store("pre") : ceph.store("pre", setting);

        assertThatThrownBy(() -> race.run(store, "a", TURNS))
                .hasMessageContainingAll("does not enforce If-", "in a versioned bucket", Ceph.BEST_EFFORT);
        assertThat(store.list("")).isEmpty();
    }

    @Test
    void twoProcessesThatNeedNoConditionLoseNothing() throws Exception {
        Race.DELETE_BESIDE_WRITES.inTwoProcesses(ceph.place("pre"), ceph.store("pre"), TURNS);
    }

    @Test
    void ofTwoStoresThatMoveOneFileOneSucceeds() {
        List<ResourceStore> movers = List.of(ceph.store("pre"), ceph.store("pre"));

        for (int turn = 0; turn < TURNS; turn++) {
            String job = "job" + turn;
            movers.get(0).writeString(job, job);
            List<CompletableFuture<Throwable>> moves = movers.stream()
                    .map(mover -> CompletableFuture.supplyAsync(
                            () -> catchThrowable(() -> mover.move(job, movers.indexOf(mover) + "/" + job)),
                            work -> new Thread(work).start()))
                    .toList();

            assertThat(moves.stream().map(CompletableFuture::join).filter(Objects::isNull))
                    .hasSize(1);
            assertThat(movers.get(0).exists(job)).isFalse();
        }
    }

    @Test
    void suspendingVersioningLosesNothing() {
        ResourceStore running = ceph.store("pre", Ceph.STRICT);
        running.writeString("first", "kept");
        running.move("first", "old");
        running.writeString("a", "old");
        ceph.setVersioning("Suspended");
        running.writeString("a", "newer");

        assertThatThrownBy(() -> running.move("a", "b"))
                .hasMessageContaining("does not enforce If-Match on DeleteObject");
        assertThatThrownBy(() -> ceph.store("pre").writeString("old", "", CREATE_NEW))
                .hasMessageContaining("in a versioned bucket");
        running.copy("a", "copy");
        createStore().move("a", "moved");
        createStore().writeString("old", "!", APPEND);

        assertThat(running.find("*").map(file -> file.path() + "=" + running.readString(file.path())))
                .containsExactly("copy=newer", "moved=newer", "old=kept!");
    }

    @Test
    void aSignedUploadWhoseConditionWouldBeIgnoredIsRefusedEvenAtBestEffort() {
        assertThatThrownBy(() -> createStore().signUpload("a", Duration.ofMinutes(1), 1, CREATE_NEW))
                .hasMessageContaining("does not see a signed upload");
    }
}
