package io.github.resourcestore.test.cookbook;

import static io.github.resourcestore.WriteOption.APPEND;
import static io.github.resourcestore.WriteOption.CREATE_NEW;

import io.github.resourcestore.ResourceStore;
import io.github.resourcestore.ResourceStoreException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** The kinds of code that the cookbook's tests are written for. It knows only the production interface. */
record CodeUnderTest(ResourceStore store) {

    String greeting() {
        return store.readString("greeting.txt").strip();
    }

    long countLines(String... paths) throws IOException {
        long count = 0;
        for (String path : paths) {
            try (BufferedReader reader = store.newReader(path)) {
                count += reader.lines().count();
            }
        }
        return count;
    }

    void exportJson() throws IOException {
        try (Writer out = store.newWriter("report.json")) {
            for (String piece : List.of("{\n", "  \"ids\" : [ 1,", " 2 ],\n  \"ok\"", " : true\n}")) {
                out.write(piece);
            }
        }
    }

    void exportCsv() throws IOException {
        try (Writer out = store.newWriter("rows.csv")) {
            out.write("id,name\r\n");
            out.write("1,tea\r\n");
        }
    }

    void merge() throws IOException {
        try (BufferedReader left = store.newReader("left.txt");
                BufferedReader right = store.newReader("right.txt");
                Writer out = store.newWriter("merged.txt")) {
            out.write(left.readLine() + "+" + right.readLine() + "\n");
        }
    }

    void file(int amount) {
        store.writeString(amount < 0 ? "refunds.txt" : "sales.txt", Math.abs(amount) + "\n");
    }

    void validate(String path) {
        List<String> bad = store.readLines(path).stream()
                .filter(line -> !line.matches("\\d+"))
                .toList();
        if (!bad.isEmpty()) {
            store.writeString(path + ".errors", "not a number: " + String.join(", ", bad));
        }
    }

    void writeBoth() {
        store.writeString("a.txt", "A");
        store.writeString("b.txt", "B");
    }

    String readWithRetries(String path) {
        for (int attempt = 1; ; attempt++) {
            try {
                return store.readString(path);
            } catch (ResourceStoreException ex) {
                if (attempt == 3) {
                    throw ex;
                }
            }
        }
    }

    List<String> outline(String directory) {
        return store.list(directory).stream()
                .flatMap(entry -> entry.isDirectory()
                        ? Stream.concat(Stream.of("folder " + entry.path()), outline(entry.path()).stream())
                        : Stream.of("file " + entry.path()))
                .toList();
    }

    void saveSettings(Properties settings) {
        store.write("app.properties", out -> settings.store(out, null));
    }

    Properties loadSettings() {
        return store.read("app.properties", in -> {
            Properties settings = new Properties();
            settings.load(in);
            return settings;
        });
    }

    void zip(String path, String archive) {
        store.write(archive, out -> {
            try (ZipOutputStream zip = new ZipOutputStream(out)) {
                zip.putNextEntry(new ZipEntry(path));
                zip.write(store.readBytes(path));
            }
        });
    }

    void unzip(String archive, String directory) {
        store.withLocalCopy(archive, file -> {
            try (ZipFile zip = new ZipFile(file.toFile())) {
                zip.stream()
                        .forEach(entry ->
                                store.scoped(directory).writeFrom(entry.getName(), () -> zip.getInputStream(entry)));
                return zip.size();
            }
        });
    }

    void publish(ResourceStore target) {
        store.writeString("staged.tmp", "data", CREATE_NEW);
        target.writeFrom("final.txt", store.resource("staged.tmp"));
        target.writeString("audit.log", "published\n", APPEND);
        store.delete("staged.tmp");
    }

    void writeThenReuseBuffer() {
        byte[] buffer = {1, 2};
        store.writeBytes("frame.bin", buffer);
        buffer[0] = 9;
        store.writeBytes("frame.bin", buffer);
        Arrays.fill(buffer, (byte) 0);
    }

    void finishInBackground() {
        new Thread(() -> store.writeString("status.txt", "done")).start();
    }

    int firstByteWithoutClosing(String path) throws IOException {
        return store.newInputStream(path).read();
    }
}
