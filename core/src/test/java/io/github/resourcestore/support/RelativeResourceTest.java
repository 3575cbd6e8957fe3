package io.github.resourcestore.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.disk.DiskBackend;
import io.github.resourcestore.backend.memory.MemoryBackend;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.Resource;

class RelativeResourceTest {

    @TempDir
    Path temp;

    private ResourceStore site(boolean onDisk) {
        ResourceStore store = new DefaultResourceStore(onDisk ? new DiskBackend(temp) : new MemoryBackend());
        store.writeString("secret", "secret");
        store.writeString("site/img/a b.png", "image");
        return store.scoped("site");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRelativePathMayClimbWhileItStaysInside(boolean onDisk) throws IOException {
        ResourceStore store = site(onDisk);
        Resource page = store.resource("pages/index.html");

        assertThat(page.createRelative("../img/a b.png")).isEqualTo(store.resource("img/a b.png"));
        assertThat(page.createRelative("x\\..\\..\\img/./a..b")).isEqualTo(store.resource("img/a..b"));
        assertThat(page.createRelative("..")).isEqualTo(store.resource("/"));
        assertThatIOException()
                .isThrownBy(() -> page.createRelative("../../site/img/a b.png"))
                .withMessageContaining("\"..\"");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDerivedUrlOpensThroughTheStoreAndCannotLeaveIt(boolean onDisk) throws IOException {
        URL page = site(onDisk).resource("pages/index.html").getURL();

        assertThat(new URL(page, "../img/a%20b.png#top").openStream()).hasContent("image");
        assertThatIOException()
                .isThrownBy(new URL(page, "../../secret")::openStream)
                .withMessageContaining("is outside");
        assertThatIOException()
                .isThrownBy(new URL(page, "%2e%2e/%2e%2e/secret")::openStream)
                .withMessageContaining("\"..\"");
    }
}
