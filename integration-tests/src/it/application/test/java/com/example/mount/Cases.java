package com.example.mount;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Named;

/** A list of named cases, and what they share. */
abstract class Cases {

    final List<Named<Differential.Case>> all = new ArrayList<>();

    void add(String name, Differential.Case code) {
        all.add(Named.of(name, code));
    }

    static File file(Path root, String name) {
        return new File(root.toFile(), name);
    }

    static FileChannel both(Path root) throws IOException {
        return FileChannel.open(root.resolve("a.txt"), StandardOpenOption.READ, StandardOpenOption.WRITE);
    }

    static Path zip(Path root) throws IOException {
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(root.resolve("a.zip")))) {
            ZipEntry entry = new ZipEntry("e");
            entry.setTime(0);
            out.putNextEntry(entry);
            out.write('e');
        }
        return root.resolve("a.zip");
    }
}
