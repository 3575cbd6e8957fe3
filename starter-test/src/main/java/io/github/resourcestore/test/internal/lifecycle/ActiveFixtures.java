package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Fixture;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The fixtures that are in force for one test, set-up or start-up. */
final class ActiveFixtures {

    private Map<Fixture, Fixture.InForce> inForce = Map.of();

    /** Ends those that are not wanted, and begins those that are new. A wait for another test holds no lock. */
    void keep(List<Fixture> wanted, boolean forATest) {
        Map<Fixture, Fixture.InForce> before = swap(Map.of());
        Map<Fixture, Fixture.InForce> after = new HashMap<>();
        try {
            before.forEach((fixture, spell) -> {
                if (wanted.contains(fixture)) {
                    after.put(fixture, spell);
                } else {
                    spell.end();
                }
            });
            for (Fixture fixture : wanted) {
                if (!after.containsKey(fixture)) {
                    after.put(fixture, fixture.begin(forATest));
                }
            }
        } finally {
            swap(after);
        }
    }

    void end() {
        swap(Map.of()).values().forEach(Fixture.InForce::end);
    }

    private synchronized Map<Fixture, Fixture.InForce> swap(Map<Fixture, Fixture.InForce> next) {
        Map<Fixture, Fixture.InForce> earlier = inForce;
        inForce = next;
        return earlier;
    }
}
