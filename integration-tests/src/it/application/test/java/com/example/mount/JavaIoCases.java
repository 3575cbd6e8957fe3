package com.example.mount;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.FileReader;
import java.io.FileWriter;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Scanner;
import java.util.TreeSet;
import java.util.zip.ZipFile;

final class JavaIoCases extends Cases {

    JavaIoCases() {
        add("read with a reader", root -> {
            try (BufferedReader in = new BufferedReader(new FileReader(file(root, "a.txt"), UTF_8))) {
                return in.lines().toList();
            }
        });
        add("read a missing file", root -> new FileInputStream(file(root, "none")));
        add("read a directory", root -> new FileInputStream(file(root, "d")));
        add("read below a file", root -> new FileInputStream(file(root, "a.txt/x")));
        add("skip and read single bytes", root -> {
            try (InputStream in = new FileInputStream(file(root, "a.txt"))) {
                return List.of(in.skip(9), in.available(), in.read(), in.read(), in.read());
            }
        });
        add("read out of bounds", root -> {
            try (InputStream in = new FileInputStream(file(root, "a.txt"))) {
                return in.read(new byte[1], 1, 1);
            }
        });
        add("read nothing", root -> {
            try (InputStream in = new FileInputStream(file(root, "a.txt"))) {
                return in.read(new byte[0]);
            }
        });
        add("read after close", root -> {
            InputStream in = new FileInputStream(file(root, "a.txt"));
            in.close();
            in.close();
            return in.read();
        });
        add("truncate at open", root -> {
            try (Writer out = new FileWriter(file(root, "a.txt"), UTF_8)) {
                out.write("unflushed");
                return file(root, "a.txt").length();
            }
        });
        add("append", root -> {
            try (PrintStream out = new PrintStream(new FileOutputStream(file(root, "a.txt"), true), true, UTF_8)) {
                out.print("more");
                return out.checkError();
            }
        });
        add("write into a missing folder", root -> new FileOutputStream(file(root, "none/x")));
        add("write a directory", root -> new FileOutputStream(file(root, "d")));
        add("write through a descriptor", root -> {
            try (FileOutputStream out = new FileOutputStream(file(root, "x"))) {
                new FileOutputStream(out.getFD()).write(7);
                out.getFD().sync();
                return out.getChannel().size();
            }
        });
        add("transfer between streams", root -> {
            try (InputStream in = new FileInputStream(file(root, "a.txt"));
                    OutputStream out = new FileOutputStream(file(root, "x"))) {
                return in.transferTo(out);
            }
        });
        add("seek and overwrite", root -> {
            try (RandomAccessFile file = new RandomAccessFile(file(root, "a.txt"), "rw")) {
                file.seek(2);
                file.writeInt(7);
                file.seek(0);
                return List.of(file.readLong(), file.readLine());
            }
        });
        add("set a length", root -> {
            try (RandomAccessFile file = new RandomAccessFile(file(root, "x"), "rws")) {
                file.setLength(5);
                file.writeUTF("é");
                return file.length();
            }
        });
        add("write what is open for reading", root -> {
            try (RandomAccessFile file = new RandomAccessFile(file(root, "a.txt"), "r")) {
                file.write(1);
                return "written";
            }
        });
        add("open a missing file at random", root -> new RandomAccessFile(file(root, "none"), "r"));
        add("scan", root -> {
            try (Scanner in = new Scanner(file(root, "a.txt"), UTF_8)) {
                return in.next();
            }
        });
        add(
                "ask a file",
                root -> List.of(
                        file(root, "a.txt").isFile(),
                        file(root, "d").isDirectory(),
                        file(root, "none").exists(),
                        file(root, "a.txt").length(),
                        file(root, "a.txt").isHidden()));
        add(
                "ask for permissions",
                root -> List.of(
                        file(root, "a.txt").canRead(),
                        file(root, "a.txt").canWrite(),
                        file(root, "a.txt").canExecute(),
                        file(root, "none").canRead()));
        add(
                "set permissions",
                root -> List.of(
                        file(root, "a.txt").setExecutable(true),
                        file(root, "d/b.txt").setReadOnly(),
                        file(root, "none").setWritable(true)));
        add(
                "set a time",
                root -> List.of(
                        file(root, "a.txt").setLastModified(5000),
                        file(root, "a.txt").lastModified(),
                        file(root, "none").lastModified()));
        add(
                "create a file",
                root -> List.of(file(root, "x").createNewFile(), file(root, "x").createNewFile()));
        add("create a file in a missing folder", root -> file(root, "none/x").createNewFile());
        add(
                "make folders",
                root -> List.of(
                        file(root, "x/y").mkdir(),
                        file(root, "x/y").mkdirs(),
                        root.toFile().mkdirs(),
                        root.getParent().toFile().mkdir()));
        add(
                "delete files",
                root -> List.of(
                        file(root, "d").delete(),
                        file(root, "d/b.txt").delete(),
                        file(root, "d").delete(),
                        file(root, "none").delete()));
        add(
                "rename files",
                root -> List.of(
                        file(root, "a.txt").renameTo(file(root, "d/b.txt")),
                        file(root, "none").renameTo(file(root, "x")),
                        file(root, "d").renameTo(file(root, "e"))));
        add("list files", root -> new Object[] {
            new TreeSet<>(List.of(root.toFile().listFiles())),
            file(root, "a.txt").list()
        });
        add("list the parent", root -> root.getParent().toFile().list());
        add(
                "canonical names",
                root -> List.of(
                        file(root, "d/../a.txt").getCanonicalPath(),
                        file(root, "none/../x").getCanonicalFile(),
                        file(root, "..").getCanonicalPath()));
        add(
                "dots through a missing folder",
                root -> List.of(
                        file(root, "none/../a.txt").exists(),
                        file(root, "d/../a.txt").exists(),
                        file(root, "../real/a.txt").exists()));
        add(
                "space",
                root -> List.of(
                        root.toFile().getTotalSpace() > 0, file(root, "none").getUsableSpace()));
        add("a temporary file", root -> {
            File made = File.createTempFile("abc", null, root.toFile());
            made.deleteOnExit();
            return List.of(made.getParent(), made.delete());
        });
        add("a file URL", root -> {
            try (InputStream in = file(root, "a.txt").toURI().toURL().openStream()) {
                return in.readAllBytes();
            }
        });
        add("a missing file URL", root -> file(root, "none").toURI().toURL().openStream());
        add("a folder URL", root -> {
            try (InputStream in = root.toUri().toURL().openStream()) {
                return new String(in.readAllBytes(), UTF_8);
            }
        });
        add("a ZIP file", root -> {
            try (ZipFile zip = new ZipFile(zip(root).toFile())) {
                return zip.getName()
                        + new String(zip.getInputStream(zip.getEntry("e")).readAllBytes(), UTF_8);
            }
        });
        add("a missing ZIP file", root -> new ZipFile(file(root, "none")));
        add("a class loader", root -> {
            try (URLClassLoader loader = new URLClassLoader(
                    new URL[] {zip(root).toUri().toURL(), root.toUri().toURL()}, null)) {
                return List.of(loader.getResource("e"), loader.getResource("a.txt"));
            }
        });
    }
}
