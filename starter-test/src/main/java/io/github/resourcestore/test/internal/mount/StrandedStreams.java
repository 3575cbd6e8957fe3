package io.github.resourcestore.test.internal.mount;

import io.github.resourcestore.test.OperationType;
import io.github.resourcestore.test.internal.log.OpenStream;
import io.github.resourcestore.test.internal.session.Interception;
import io.github.resourcestore.test.internal.session.Session;
import io.github.resourcestore.test.internal.text.Visible;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.jspecify.annotations.Nullable;

/**
 * Fails a class that still has a file open for writing on a provisional mount when its context starts. The stream stays
 * with the temporary store, so no test would see what is written to it later.
 */
final class StrandedStreams implements Interception {

    private final Set<String> paths = new ConcurrentSkipListSet<>();

    /** Records the files that are open for writing in a provisional mount's session. */
    void note(Session provisional) {
        provisional.log().openStreams().stream()
                .map(OpenStream::operation)
                .filter(entry -> entry.type() == OperationType.WRITE)
                .forEach(entry -> paths.add(entry.path().toString()));
    }

    @Override
    public InForce begin(boolean forATest) {
        return paths::clear;
    }

    @Override
    public void retire(@Nullable String test) {
        paths.clear();
    }

    @Override
    public List<String> complaints() {
        return paths.isEmpty()
                ? List.of()
                : List.of(
                        "These files were still open for writing when the context started, so the tests did not see what was written later:"
                                + Visible.list(List.copyOf(paths), 10)
                                + "\nClose them, or give the @BeforeAll method an @Autowired parameter, so that the context starts first.");
    }

    @Override
    public void forgetComplaints() {
        paths.clear();
    }
}
