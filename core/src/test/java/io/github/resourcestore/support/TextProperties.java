package io.github.resourcestore.support;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.backend.ForwardingBackend;
import io.github.resourcestore.backend.OpenFile;
import io.github.resourcestore.backend.StorageBackend;
import io.github.resourcestore.backend.StorePath;
import io.github.resourcestore.backend.memory.MemoryBackend;
import java.io.ByteArrayInputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.Callable;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class TextProperties {

    @Provide
    Arbitrary<byte[]> contents() {
        Arbitrary<String> texts = Arbitraries.of("a", "é", "€", "😀", "\r\n", "\uFEFF", "\0", "x".repeat(2729))
                .list()
                .ofMaxSize(12)
                .map(pieces -> String.join("", pieces));
        Arbitrary<String> charsets =
                Arbitraries.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252");
        return Combinators.combine(texts, charsets, Arbitraries.of("", "\uFEFF"), Arbitraries.of(0, 0, 1))
                .as((text, charset, mark, cut) -> {
                    byte[] bytes = (mark + text).getBytes(Charset.forName(charset));
                    return Arrays.copyOf(bytes, Math.max(0, bytes.length - cut));
                });
    }

    @Property(seed = "4")
    void anyChunkingGivesTheSameTextOrError(@ForAll("contents") byte[] content, @ForAll long chunking) {
        Random random = new Random(chunking);
        MemoryBackend memory = new MemoryBackend();
        ResourceStore whole = new DefaultResourceStore(memory);
        whole.writeBytes("a", content);
        ResourceStore chunked = new DefaultResourceStore(new ForwardingBackend() {
            @Override
            protected StorageBackend delegate() {
                return memory;
            }

            @Override
            public OpenFile read(StorePath path, long offset, long length) {
                return new OpenFile(
                        new ByteArrayInputStream(content) {
                            @Override
                            public synchronized int read(byte[] target, int start, int most) {
                                return super.read(target, start, Math.min(most, 1 + random.nextInt(7)));
                            }
                        },
                        -1);
            }
        });

        String expected = outcome(() -> whole.readString("a"));

        assertThat(outcome(() -> chunked.readString("a"))).isEqualTo(expected);
        assertThat(outcome(() -> {
                    StringWriter text = new StringWriter();
                    try (Reader reader = chunked.newReader("a")) {
                        reader.transferTo(text);
                    }
                    return text.toString();
                }))
                .isEqualTo(expected);
    }

    private static String outcome(Callable<String> read) {
        try {
            return "text: " + read.call();
        } catch (Exception ex) {
            return "error: " + ex.getMessage();
        }
    }
}
