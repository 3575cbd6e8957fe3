package io.github.resourcestore.test.internal.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.autoconfigure.ResourceStoreAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Configuration;

/** A test without the swap, whose stores are real. Deleting a missing file creates no folder. */
@SpringBootTest(
        classes = RealStoreWarningTest.Application.class,
        properties = {
            "resource-store.location=never-created",
            "resource-store.stores.scratch.location=${java.io.tmpdir}/never-created"
        })
@ExtendWith(OutputCaptureExtension.class)
class RealStoreWarningTest {
    @Test
    void theFirstChangeOutsideTheTemporaryFolderGetsAWarning(
            @Autowired ResourceStore store, @Qualifier("scratch") ResourceStore scratch, CapturedOutput log) {
        scratch.delete("a");
        store.exists("a");
        assertThat(log).doesNotContain("real store");

        store.delete("a");
        store.deleteAll("b");

        assertThat(log)
                .containsOnlyOnce("in the real store at file:")
                .contains("A test deletes 'a' in", "Add @AutoConfigureTestResourceStore to the test class");
    }

    @Configuration(proxyBeanMethods = false)
    @ImportAutoConfiguration(ResourceStoreAutoConfiguration.class)
    static class Application {}
}
