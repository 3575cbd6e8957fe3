package io.github.resourcestore.testbed;

import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** The game of {@link FakeAgainstS3IT} on Ceph. */
class CephAgainstFakeIT {

    @Provide
    Arbitrary<List<Player.Step>> games() {
        return FakeAgainstS3IT.gamesForS3();
    }

    @Property(seed = "20261218", tries = 12, edgeCases = EdgeCasesMode.NONE, shrinking = ShrinkingMode.OFF)
    void theFakeBehavesLikeAPlainBucket(@ForAll("games") List<Player.Step> steps) {
        try (Ceph ceph = new Ceph(false)) {
            Player.assertSameAsTheFake(ceph.store("a game"), steps);
        }
    }

    @Property(seed = "20261219", tries = 12, edgeCases = EdgeCasesMode.NONE, shrinking = ShrinkingMode.OFF)
    void theFakeBehavesLikeAVersionedBucket(@ForAll("games") List<Player.Step> steps) {
        try (Ceph ceph = new Ceph(true)) {
            Player.assertSameAsTheFake(ceph.store("a game", Ceph.BEST_EFFORT), steps);
        }
    }
}
