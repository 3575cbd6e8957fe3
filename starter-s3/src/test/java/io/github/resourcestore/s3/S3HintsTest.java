package io.github.resourcestore.s3;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.s3.internal.config.S3Hints;
import io.github.resourcestore.s3.internal.config.S3Properties;
import org.junit.jupiter.api.Test;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.context.annotation.ImportRuntimeHints;

class S3HintsTest {

    @Test
    void aNativeImageKeepsThePropertyNames() {
        RuntimeHints hints = new RuntimeHints();

        new S3Hints().registerHints(hints, null);

        assertThat(S3StoreAutoConfiguration.class
                        .getAnnotation(ImportRuntimeHints.class)
                        .value())
                .contains(S3Hints.class);
        assertThat(S3Properties.class.getRecordComponents())
                .allMatch(key -> RuntimeHintsPredicates.reflection()
                        .onMethodInvocation(key.getAccessor())
                        .test(hints));
    }
}
