package io.github.resourcestore.test.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.WriteMode;
import io.github.resourcestore.backend.memory.MemoryBackend;
import io.github.resourcestore.support.DefaultResourceStore;
import io.github.resourcestore.test.InnerTests;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The contract must fail a back end that breaks a guarantee. */
class BrokenBackendTest {

    @Test
    void ignoredConditionsAndAWrongOrderAreCaught() {
        Map<String, Throwable> failures = InnerTests.failures(InnerTests.run(Careless.class));

        assertThat(failures)
                .containsKeys("exactlyOneRacingCreatorWins()", "listingsAreInUtf8Order()")
                .doesNotContainKey("anEmptyFileExists()");
        assertThat(failures.get("ifVersionNoticesSameSizeWritesAndDeletes()"))
                .hasMessageContaining("Expecting code to raise a throwable");
        assertThat(failures.get("aDirectorySortsAsItsPathPlusASlash()")).hasMessageContaining("same order");
    }

    static class Careless extends ResourceStoreContract {
        @Override
        protected ResourceStore createStore() {
            StorageBackend memory = new MemoryBackend();
            return new DefaultResourceStore(new ForwardingBackend() {
                @Override
                protected StorageBackend delegate() {
                    return memory;
                }

                @Override
                public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
                    return memory.write(path, content, mode.appends() ? mode : WriteMode.REPLACE);
                }

                @Override
                public Iterator<ResourceInfo> list(StorePath directory) throws IOException {
                    List<ResourceInfo> entries = new ArrayList<>();
                    memory.list(directory).forEachRemaining(entries::add);
                    entries.sort(Comparator.comparing(ResourceInfo::path));
                    return entries.iterator();
                }
            });
        }
    }
}
