package io.github.resourcestore.testbed;

import io.github.resourcestore.ResourceConflictException;
import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.WriteOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** What most programs do with a store, with each result checked. */
public final class EverydayCalls {

    /** More than the default part. */
    private static final int LARGE = 17 << 20;

    private EverydayCalls() {}

    /** Writes, appends, copies, lists, moves and deletes, in an empty store. */
    public static void all(ResourceStore store) {
        withoutDeleting(store);
        store.move("in/a.txt", "done/a.txt");
        store.move("in/large", "done/large", WriteOption.CREATE_NEW);
        assertConflict(() -> store.move("copy/a.txt", "done/a.txt", WriteOption.CREATE_NEW));
        expect("one, two", store.readString("done/a.txt"));
        store.delete("log");
        store.deleteAll("copy");
        expect(
                List.of("done/a.txt", "done/large"),
                store.find("**").map(ResourceInfo::path).toList());
    }

    /** The part of them that deletes nothing. */
    public static void withoutDeleting(ResourceStore store) {
        byte[] large = new byte[LARGE];
        new Random(1).nextBytes(large);
        store.writeBytes("in/large", large);
        store.writeString("in/a.txt", "one");
        store.writeString("in/a.txt", ", two", WriteOption.APPEND);
        store.writeString("log", "new", WriteOption.APPEND);
        store.copy("in/a.txt", "copy/a.txt", WriteOption.CREATE_NEW);
        store.copy("in/large", "copy/large");

        expect(-1, Arrays.mismatch(store.readBytes("copy/large"), large));
        expect("one, two", store.readString("copy/a.txt"));
        expect(
                List.of("copy", "in", "log"),
                store.list("").stream().map(ResourceInfo::path).toList());
    }

    /** Writes on both kinds of condition. */
    public static void conditions(ResourceStore store) {
        WriteOption first = WriteOption.ifVersion(
                store.writeString("counter", "1", WriteOption.CREATE_NEW).version());
        store.writeString("counter", "2", first);
        assertConflict(() -> store.writeString("counter", "3", first));
        assertConflict(() -> store.writeString("counter", "4", WriteOption.CREATE_NEW));
        assertConflict(() -> store.writeBytes("counter", new byte[LARGE], WriteOption.CREATE_NEW));
        expect("2", store.readString("counter"));
    }

    private static void assertConflict(Runnable change) {
        try {
            change.run();
        } catch (ResourceConflictException ex) {
            return;
        }
        throw new AssertionError("A change that should have met a conflict went through");
    }

    private static void expect(Object expected, Object actual) {
        if (!expected.equals(actual)) {
            throw new AssertionError("Expected " + expected + ", but found " + actual);
        }
    }
}
