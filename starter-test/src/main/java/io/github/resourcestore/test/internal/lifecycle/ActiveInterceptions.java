package io.github.resourcestore.test.internal.lifecycle;

import io.github.resourcestore.test.internal.session.Interception;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The mounts and guards that are in force for one test, class or context. */
public final class ActiveInterceptions {

    /** An unchanging snapshot, so that reads need no lock. Replacing it is guarded by {@code this}. */
    private volatile Map<Interception, Interception.InForce> inForce = Map.of();

    /**
     * Puts exactly the wanted interceptions in force: begins the new ones and ends all others. Beginning one may wait
     * for another test, so this holds no lock meanwhile.
     *
     * @param forATest whether they are for a single test, and not for a class or a context
     */
    public void keep(List<Interception> wanted, boolean forATest) {
        for (Interception interception : inForce.keySet()) {
            if (!wanted.contains(interception)) {
                end(interception);
            }
        }
        for (Interception interception : wanted) {
            if (!inForce.containsKey(interception)) {
                begin(interception, forATest);
            }
        }
    }

    private void begin(Interception interception, boolean forATest) {
        Interception.InForce period = interception.begin(forATest);
        Interception.InForce rival = put(interception, period);
        if (rival != null) {
            rival.end();
        }
        if (forATest) {
            ThreadScope.current().add(List.of(interception), () -> period.equals(inForce.get(interception)));
        }
    }

    public void end() {
        inForce.keySet().forEach(this::end);
    }

    public void end(Interception interception) {
        Interception.InForce period = put(interception, null);
        if (period != null) {
            period.end();
        }
    }

    Set<Interception> all() {
        return inForce.keySet();
    }

    /** Sets an interception's period, or removes it if that is null, and returns the earlier period. */
    private synchronized Interception.@Nullable InForce put(
            Interception interception, Interception.@Nullable InForce period) {
        Map<Interception, Interception.InForce> next = new LinkedHashMap<>(inForce);
        Interception.InForce earlier = period == null ? next.remove(interception) : next.put(interception, period);
        inForce = next;
        return earlier;
    }
}
