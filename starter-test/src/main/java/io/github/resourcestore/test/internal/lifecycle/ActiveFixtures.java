package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Fixture;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The fixtures that are in force for one test, class or context. */
public final class ActiveFixtures {

    private volatile Map<Fixture, Fixture.InForce> inForce = Map.of();

    /** Begins those that are new, and ends those that are not wanted. A wait for another test holds no lock. */
    public void keep(List<Fixture> wanted, boolean forATest) {
        for (Fixture fixture : inForce.keySet()) {
            if (!wanted.contains(fixture)) {
                end(fixture);
            }
        }
        for (Fixture fixture : wanted) {
            if (!inForce.containsKey(fixture)) {
                begin(fixture, forATest);
            }
        }
    }

    private void begin(Fixture fixture, boolean forATest) {
        Fixture.InForce period = fixture.begin(forATest);
        Fixture.InForce rival = put(fixture, period);
        if (rival != null) {
            rival.end();
        }
        if (forATest) {
            ThreadScope.current().add(List.of(fixture), () -> period.equals(inForce.get(fixture)));
        }
    }

    public void end() {
        inForce.keySet().forEach(this::end);
    }

    public void end(Fixture fixture) {
        Fixture.InForce period = put(fixture, null);
        if (period != null) {
            period.end();
        }
    }

    Set<Fixture> all() {
        return inForce.keySet();
    }

    private synchronized Fixture.@Nullable InForce put(Fixture fixture, Fixture.@Nullable InForce period) {
        Map<Fixture, Fixture.InForce> next = new LinkedHashMap<>(inForce);
        Fixture.InForce earlier = period == null ? next.remove(fixture) : next.put(fixture, period);
        inForce = next;
        return earlier;
    }
}
