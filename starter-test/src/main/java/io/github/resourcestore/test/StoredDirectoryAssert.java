package io.github.resourcestore.test;

import io.github.resourcestore.test.internal.compare.ExpectedFolder;
import io.github.resourcestore.test.internal.lifecycle.TestStoreBackend;
import java.nio.file.Path;
import org.assertj.core.api.Descriptable;
import org.assertj.core.api.WritableAssertionInfo;
import org.assertj.core.description.Description;

/** Assertions on a directory that holds files. */
public final class StoredDirectoryAssert implements Descriptable<StoredDirectoryAssert> {

    private final WritableAssertionInfo info;

    private final String path;
    private final TestStoreBackend store;
    private final Verifier verifier;

    StoredDirectoryAssert(String path, TestStoreBackend store, WritableAssertionInfo info, Verifier verifier) {
        this.info = info;
        this.path = path;
        this.store = store;
        this.verifier = verifier;
    }

    @Override
    public StoredDirectoryAssert describedAs(Description description) {
        info.description(description);
        return this;
    }

    /**
     * Asserts that the whole tree equals a folder on disk, byte for byte, and reports all missing, extra and changed
     * files at once. With {@code -Dresource-store.test.update-expected=true} it rewrites the folder to match instead,
     * unless the environment variable {@code CI} is set.
     */
    public StoredDirectoryAssert matches(Path expectedFolder) {
        verifier.verify(info, () -> {
            ExpectedFolder folder =
                    new ExpectedFolder(expectedFolder, store.direct().scoped(path));
            if (Boolean.getBoolean(ExpectedFolder.UPDATE_PROPERTY)) {
                folder.update(System.getenv());
            }
            folder.compare(path);
        });
        return this;
    }
}
