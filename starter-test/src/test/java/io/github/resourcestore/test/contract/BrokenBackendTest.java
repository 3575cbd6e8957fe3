package io.github.resourcestore.test.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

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
import java.util.concurrent.CountDownLatch;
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

    @Test
    void conditionsThatAreDroppedOnLargeWritesCopiesAndMovesAreCaught() {
        Map<String, Throwable> failures = InnerTests.failures(InnerTests.run(CarelessWithCopies.class));

        assertThat(failures).doesNotContainKey("exactlyOneRacingCreatorWins()");
        assertThat(List.of("conditionsHoldOnLargeWrites()", "conditionsHoldOnCopiesAndMovesOfAnyFile()"))
                .allSatisfy(test ->
                        assertThat(failures.get(test)).hasMessageContaining("Expecting code to raise a throwable"));
        assertThat(failures.get("exactlyOneRacingCopyCreatesItsTarget()")).hasMessageContaining("were not expected");
        assertThat(failures.get("racingAppendsToALargeFileAreAllKept()")).hasMessageContaining("could not find");
        assertThat(failures.get("exactlyOneRacingMoverGetsTheFile()"))
                .hasMessageContainingAll("the movers of job0 that succeeded", "Expected size: 1 but was: 4");
    }

    static class CarelessWithCopies extends ResourceStoreContract {
        @Override
        protected ResourceStore createStore() {
            StorageBackend memory = new MemoryBackend();
            CountDownLatch copied = new CountDownLatch(ConcurrentCalls.THREADS);
            return new DefaultResourceStore(new ForwardingBackend() {
                @Override
                protected StorageBackend delegate() {
                    return memory;
                }

                @Override
                public ResourceInfo write(StorePath path, byte[] content, WriteMode mode) throws IOException {
                    ResourceInfo old = memory.stat(path).orElse(null);
                    if (mode.appends() && old != null && old.size() > 16 << 20) {
                        return old;
                    }
                    return memory.write(path, content, content.length > 16 << 20 ? WriteMode.REPLACE : mode);
                }

                @Override
                public void copy(StorePath from, StorePath to, WriteMode mode) throws IOException {
                    memory.copy(from, to, mode.appends() ? mode : WriteMode.REPLACE);
                }

                @Override
                public void move(StorePath from, StorePath to, WriteMode mode) throws IOException {
                    memory.copy(from, to, mode);
                    if (from.toString().startsWith("job")) {
                        copied.countDown();
                        assertThatNoException().isThrownBy(copied::await);
                    }
                    memory.delete(from);
                }
            });
        }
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
