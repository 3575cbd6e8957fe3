package com.example

import io.github.resourcestore.ResourceStore
import io.github.resourcestore.WriteOption.CREATE_NEW
import io.github.resourcestore.backend.disk.DiskBackend
import io.github.resourcestore.support.DefaultResourceStore
import io.github.resourcestore.test.CapturingResourceStore
import java.nio.file.Path
import kotlin.io.path.ExperimentalPathApi
import kotlin.io.path.createDirectory
import kotlin.io.path.deleteRecursively
import kotlin.io.path.writeText
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.io.TempDir

class KotlinTest {

    private fun shout(store: ResourceStore) {
        val text = store.read("in.txt") { it.reader().readText() }
        store.write("out.txt", { it.write(text.uppercase().toByteArray()) }, CREATE_NEW)
    }

    @Test
    fun onDisk(@TempDir folder: Path) {
        val store = DefaultResourceStore(DiskBackend(folder))
        store.writeString("in.txt", "hi")

        shout(store)

        assertThat(store.readString("out.txt")).isEqualTo("HI")
    }

    @Test
    fun onTheTestStore() {
        val store = CapturingResourceStore.inMemory()
        store.given("in.txt", "hi")

        shout(store)

        assertThat(store).file("out.txt").hasContent("HI")
    }

    @Test
    @OptIn(ExperimentalPathApi::class)
    fun deletesAMountedFolderAndNotTheRealOne(@TempDir parent: Path) {
        val folder = parent.resolve("data").createDirectory()
        folder.resolve("real.txt").writeText("real")
        val store = CapturingResourceStore.inMemory()
        store.given("d/a.txt", "")
        store.mount(folder)

        folder.deleteRecursively()

        assertThat(store).hasOnlyFiles()
        store.reset()
        assertThat(folder.resolve("real.txt")).hasContent("real")
    }
}
