package io.github.resourcestore.test.internal.mount;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.core.status.Status;
import ch.qos.logback.core.status.StatusUtil;
import io.github.resourcestore.test.CapturingResourceStore;
import io.github.resourcestore.test.InnerTests;
import io.github.resourcestore.test.ResourceStoreTest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.logging.LoggingInitializationContext;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.core.env.StandardEnvironment;

/** Boot's log file under a mount point changes neither the real folder nor the store. */
@ExtendWith(RealFolder.class)
class ApplicationLogTest {

    private final LoggingSystem logging = LoggingSystem.get(getClass().getClassLoader());

    /** Boot sets logging up only for the first context after this. */
    @BeforeEach
    void forgetTheLoggingSetUp() {
        logging.cleanUp();
    }

    @AfterEach
    void closeTheFile() {
        System.getProperties().keySet().removeIf(name -> name.toString().matches("LOG_FILE|LOGBACK_ROLLINGPOLICY.*"));
        logging.cleanUp();
        logging.initialize(new LoggingInitializationContext(new StandardEnvironment()), null, null);
    }

    @ResourceStoreTest(
            mount = RealFolder.NAME,
            properties = {
                "logging.file.name=" + RealFolder.NAME + "/logs/app.log",
                "logging.logback.rollingpolicy.max-file-size=1KB"
            })
    static class Logs {

        @RepeatedTest(2)
        void andRollsOver(@Autowired CapturingResourceStore store) {
            LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
            for (int line = 0; line < 5; line++) {
                LoggerFactory.getLogger(Logs.class).warn("-".repeat(300));
            }

            assertThat(logback.getStatusManager().getCopyOfStatusList())
                    .anyMatch(status -> status.getMessage().startsWith("Renaming file"));

            assertThat(new StatusUtil(logback).getHighestLevel(0)).isLessThan(Status.WARN);
            assertThat(store).hasOnlyFiles();
        }
    }

    @Test
    void evenWhenItRollsOver() {
        InnerTests.assertPassInOrder(2, Logs.class);

        assertThat(RealFolder.names()).containsExactly("real.txt");
    }
}
