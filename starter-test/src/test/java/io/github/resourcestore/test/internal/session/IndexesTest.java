package io.github.resourcestore.test.internal.session;

import static io.github.resourcestore.WriteOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.resourcestore.ResourceInfo;
import io.github.resourcestore.test.CapturingResourceStore;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.springframework.util.unit.DataSize;

/** What the session keeps so as not to walk its files must agree with the files, however they change. */
class IndexesTest {

    @Test
    void theRoomLeftIsRightAfterAnyChanges() {
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        Random random = new Random(7);
        store.setCapacity(DataSize.ofBytes(300));
        for (int step = 0; step < 2000; step++) {
            String path = List.of("a", "d/a", "d/b", "d0", "d-/e/a").get(random.nextInt(5));
            int kind = random.nextInt(7);
            byte[] content = new byte[random.nextInt(40)];
            Throwable refusal = catchThrowable(() -> {
                switch (kind) {
                    case 0 -> store.given(path, content);
                    case 1 -> store.writeBytes(path, content, APPEND);
                    case 2 -> store.write(path, out -> out.write(content));
                    case 3 -> store.copy(path, "d/a");
                    case 4 -> store.move(path, "d0", APPEND);
                    case 5 -> store.delete(path);
                    default -> store.deleteAll(content.length < 5 ? "" : "d");
                }
            });
            assertThat(String.valueOf(refusal)).matches("null|.*(no such file|No space left).*");
            int room = Math.max(
                    0,
                    300 - (int) store.find("**").mapToLong(ResourceInfo::size).sum());

            assertThatThrownBy(() -> store.writeBytes("probe", new byte[room + 1]))
                    .hasMessageEndingWith("No space left on device");
            store.writeBytes("probe", new byte[room]);
            store.delete("probe");
        }
    }

    @Test
    void aTwinThatComesOrGoesAfterAMissIsNoticed() {
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        assertThatThrownBy(() -> store.readBytes("d/a")).hasMessageEndingWith("no such file");

        store.writeString("D/A", "");
        assertThatThrownBy(() -> store.readBytes("d/a")).hasMessageContaining("'D/A' exists");

        store.deleteAll("D");
        assertThatThrownBy(() -> store.readBytes("d/a")).hasMessageEndingWith("no such file");
    }

    @Test
    void anyRangeOfAFileOfManyAppendsIsRight() {
        CapturingResourceStore store = CapturingResourceStore.inMemory();
        StringBuilder whole = new StringBuilder();
        for (int number = 0; number < 200; number++) {
            store.writeString("log", String.valueOf(number), APPEND);
            whole.append(number);
        }

        for (int start = 0; start < whole.length() - 7; start++) {
            assertThat(store.newInputStream("log", start, 7)).hasContent(whole.substring(start, start + 7));
        }
    }
}
