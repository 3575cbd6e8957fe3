package io.github.resourcestore.test;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stands in for the comparison of signatures, which cannot tell that an attribute has a default. */
class AnnotationApiTest {

    @ParameterizedTest
    @ValueSource(classes = {AutoConfigureTestResourceStore.class, ResourceStoreTest.class})
    void aTestThatNamesNoneOfTheNewerAttributesStillCompiles(Class<?> annotation) throws NoSuchMethodException {
        assertThat(annotation.getMethod("mount").getDefaultValue()).isEqualTo(new String[0]);
        assertThat(annotation.getMethod("resetPerClass").getDefaultValue()).isEqualTo(false);
    }
}
