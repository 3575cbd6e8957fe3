package io.github.resourcestore.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpoolTest {

    @ParameterizedTest
    @ValueSource(ints = {1, 64, 10_000})
    void eachRangeComesBackWhileItGrowsEvenOnAnInterruptedThread(int mostInMemory) throws IOException {
        Random random = new Random(mostInMemory);
        byte[] content = new byte[2000];
        random.nextBytes(content);
        Thread.currentThread().interrupt();
        try (Spool spool = new Spool(mostInMemory)) {
            for (int size = 0; size < content.length; ) {
                int more = Math.min(random.nextInt(150), content.length - size);
                spool.write(content, size, more);
                size += more;
                int from = random.nextInt(size + 1);
                int to = random.nextInt(from, size + 1);

                assertThat(spool.open(from, to).readAllBytes()).isEqualTo(Arrays.copyOfRange(content, from, to));
            }
            assertThat(spool.open().readAllBytes()).isEqualTo(content);
        } finally {
            Thread.interrupted();
        }
    }
}
