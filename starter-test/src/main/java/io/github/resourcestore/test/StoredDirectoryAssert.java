package io.github.resourcestore.test;

import java.nio.file.Path;
import org.assertj.core.api.AbstractAssert;

/** Assertions on a directory that holds files. */
public final class StoredDirectoryAssert extends AbstractAssert<StoredDirectoryAssert, String> {

    private final StoreState store;
    private final Verifier verifier;

    StoredDirectoryAssert(String path, StoreState store, Verifier verifier) {
        super(path, StoredDirectoryAssert.class);
        this.store = store;
        this.verifier = verifier;
    }

    /**
     * Asserts that the whole tree equals a folder on disk, byte for byte, and reports all missing, extra and changed
     * files at once. With {@code -Dresource-store.test.update-expected=true} it rewrites the folder to match instead,
     * unless the environment variable {@code CI} is set.
     */
    public StoredDirectoryAssert matches(Path expectedFolder) {
        verifier.verify(info, () -> {
            ExpectedFolder folder =
                    new ExpectedFolder(expectedFolder, store.direct().scoped(actual));
            if (Boolean.getBoolean(ExpectedFolder.UPDATE_PROPERTY)) {
                folder.update(System.getenv());
            }
            folder.compare(actual);
        });
        return this;
    }
}
