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
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

/** The contract must fail a back end that breaks a guarantee. */
class BrokenBackendTest {

    @Test
    void ignoredConditionsAndAWrongOrderAreCaught() {
        Map<String, String> failures = EngineTestKit.engine("junit-jupiter")
                .selectors(DiscoverySelectors.selectClass(Careless.class))
                .execute()
                .testEvents()
                .failed()
                .stream()
                .collect(Collectors.toMap(
                        event -> event.getTestDescriptor().getDisplayName(),
                        event -> event.getRequiredPayload(TestExecutionResult.class)
                                .getThrowable()
                                .orElseThrow()
                                .toString()));

        assertThat(failures)
                .containsKeys("exactlyOneRacingCreatorWins()", "listingsAreInUtf8Order()")
                .doesNotContainKey("anEmptyFileExists()");
        assertThat(failures.get("ifVersionNoticesSameSizeWritesAndDeletes()"))
                .contains("Expecting code to raise a throwable");
        assertThat(failures.get("aDirectorySortsAsItsPathPlusASlash()")).contains("same order");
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
