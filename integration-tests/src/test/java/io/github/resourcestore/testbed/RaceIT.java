package io.github.resourcestore.testbed;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RaceIT {

    /** For each thread. Eight threads make 2,000 in all by default. */
    private static final int TURNS = Integer.getInteger("turns", 20);

    @TempDir
    Path root;

    private ResourceStore newStore() {
        return new DefaultResourceStore(new DiskBackend(root));
    }

    @ParameterizedTest
    @EnumSource(Race.class)
    void twoProcessesLoseNothing(Race race) throws Exception {
        race.inTwoProcesses(root, newStore(), TURNS);
    }

    @ParameterizedTest
    @EnumSource(Race.class)
    void twoStoresInOneProcessLoseNothing(Race race) {
        CompletableFuture<List<String>> other = CompletableFuture.supplyAsync(() -> race.run(newStore(), "a", TURNS));

        List<String> claims = new ArrayList<>(race.run(newStore(), "b", TURNS));
        claims.addAll(other.join());

        race.check(newStore(), claims, 2 * Worker.THREADS, TURNS);
    }
}
