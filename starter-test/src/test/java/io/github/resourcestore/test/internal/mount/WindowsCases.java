package io.github.resourcestore.test.internal.mount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import io.github.resourcestore.ResourceStore;
import java.io.Closeable;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Code that Windows treats in a way of its own, with what comes of it there: the result or the exception's class, and then the files. Each case starts in a folder with
 * {@code Report.csv}, {@code b.txt} and {@code Dir/c.txt}.
 */
@SuppressWarnings("try")
final class WindowsCases {
    private static final String SAME = "[Dir/c.txt=c, Report.csv=r, b.txt=b]";

    private WindowsCases() {}

    static Stream<Case> names() {
        Stream<Case> characters = Stream.of("<", ">", "\"", "|", "?", "*", "\t")
                .flatMap(character -> Stream.of(
                        of(
                                "Files.write with " + character,
                                "InvalidPathException " + SAME,
                                in -> Files.writeString(in.path("a" + character + "b"), "x")),
                        of(
                                "FileOutputStream with " + character,
                                "FileNotFoundException " + SAME,
                                in -> write(in.file("a" + character + "b")))));
        return Stream.concat(
                characters,
                Stream.of(
                        of(
                                "a time in a name",
                                "InvalidPathException " + SAME,
                                in -> Files.writeString(in.path("report-12:00.csv"), "x")),
                        of(
                                "a time in a folder's name",
                                "InvalidPathException " + SAME,
                                in -> Files.createDirectories(in.path("12:00/a"))),
                        of("Files.exists with ?", "InvalidPathException " + SAME, in -> Files.exists(in.path("what?"))),
                        of(
                                "File.exists with |",
                                "false " + SAME,
                                in -> in.file("a|b").exists()),
                        of(
                                "File.mkdir with ?",
                                "false " + SAME,
                                in -> in.file("what?").mkdir()),
                        of(
                                "createNewFile with ?",
                                "IOException " + SAME,
                                in -> in.file("what?").createNewFile()),
                        of(
                                "getCanonicalFile with ?",
                                "IOException " + SAME,
                                in -> in.file("what?").getCanonicalFile()),
                        of(
                                "a final dot on the folder itself",
                                "b " + SAME,
                                in -> Files.readString(in.folder.resolveSibling("files./b.txt"))),
                        of(
                                "renameTo with ?",
                                "false " + SAME,
                                in -> in.file("b.txt").renameTo(in.file("what?"))),
                        of(
                                "Files.move with a colon",
                                "InvalidPathException " + SAME,
                                in -> Files.move(in.path("b.txt"), in.path("12:00"))),
                        of(
                                "a final dot is dropped",
                                "done [Dir/c.txt=c, Report.csv=r, b.txt=b, v1=x]",
                                in -> Files.writeString(in.path("v1."), "x")),
                        of(
                                "final dots reach another file",
                                "done [Dir/c.txt=c, Report.csv=r, b.txt=x]",
                                in -> write(in.file("b.txt.."))),
                        of("a folder's final dot", "c " + SAME, in -> Files.readString(in.path("Dir./c.txt"))),
                        of(
                                "java.io drops a final space",
                                "done [Dir/c.txt=c, Report.csv=r, b.txt=x]",
                                in -> write(in.file("b.txt "))),
                        of(
                                "a name that only starts like a device",
                                "done [Dir/c.txt=c, Report.csv=r, b.txt=b, console.txt=x]",
                                in -> write(in.file("console.txt"))),
                        of(
                                "FileOutputStream to a device",
                                "FileNotFoundException " + SAME,
                                in -> write(in.file("com7"))),
                        of(
                                "a device with an extension",
                                "FileNotFoundException " + SAME,
                                in -> write(in.file("LPT7.txt"))),
                        of(
                                "Files.write to a device",
                                "NoSuchFileException " + SAME,
                                in -> Files.writeString(in.path("lpt8"), "x"))));
    }

    static Stream<Case> cases() {
        return Stream.of(
                of("read in another case", "r " + SAME, in -> Files.readString(in.path("REPORT.CSV"))),
                of(
                        "exists in another case",
                        "true " + SAME,
                        in -> in.file("dir/C.TXT").exists()),
                of(
                        "a write keeps the old spelling",
                        "done [Dir/c.txt=c, Report.csv=x, b.txt=b]",
                        in -> Files.writeString(in.path("report.csv"), "x")),
                of("so does a stream", "done [Dir/c.txt=c, Report.csv=x, b.txt=b]", in -> write(in.file("report.csv"))),
                of(
                        "a new file in a folder of another case",
                        "done [Dir/New=x, Dir/c.txt=c, Report.csv=r, b.txt=b]",
                        in -> write(in.file("DIR/New"))),
                of(
                        "createFile meets its twin",
                        "FileAlreadyExistsException " + SAME,
                        in -> Files.createFile(in.path("B.TXT"))),
                of(
                        "createNewFile meets its twin",
                        "false " + SAME,
                        in -> in.file("B.TXT").createNewFile()),
                of(
                        "createDirectory meets its twin",
                        "FileAlreadyExistsException " + SAME,
                        in -> Files.createDirectory(in.path("dir"))),
                of(
                        "an empty folder has a twin too",
                        "false " + SAME,
                        in -> in.file("Empty").mkdir() && in.file("empty").mkdir()),
                of(
                        "delete in another case",
                        "true [Dir/c.txt=c, b.txt=b]",
                        in -> Files.deleteIfExists(in.path("report.csv"))),
                of(
                        "a copy meets its twin",
                        "FileAlreadyExistsException " + SAME,
                        in -> Files.copy(in.path("b.txt"), in.path("report.csv"))),
                of(
                        "a move that replaces gives its spelling",
                        "done [Dir/c.txt=c, report.csv=b]",
                        in -> Files.move(in.path("b.txt"), in.path("report.csv"), REPLACE_EXISTING)),
                of(
                        "Files.move does not change case alone",
                        "done " + SAME,
                        in -> Files.move(in.path("b.txt"), in.path("B.txt"))),
                of(
                        "the real path has the stored spelling",
                        "Report.csv " + SAME,
                        in -> in.path("report.csv").toRealPath().getFileName().toString()),
                of(
                        "a listing in another case",
                        "c.txt " + SAME,
                        in -> String.join(",", in.file("DIR").list())),
                of(
                        "the folder itself in another case",
                        "b " + SAME,
                        in -> Files.readString(in.folder.resolveSibling("FILES/b.txt"))),
                of(
                        "an atomic move does not replace a folder",
                        "AccessDeniedException " + SAME,
                        in -> Files.move(in.path("Dir"), Files.createDirectory(in.path("empty")), ATOMIC_MOVE)),
                of(
                        "renameTo does not replace",
                        "false " + SAME,
                        in -> in.file("b.txt").renameTo(in.file("Report.csv"))));
    }

    static Stream<Case> openFiles() {
        Map<String, Opener> streams = Map.of(
                "FileInputStream",
                FileInputStream::new,
                "FileOutputStream",
                file -> new FileOutputStream(file, true),
                "RandomAccessFile",
                file -> new RandomAccessFile(file, "r"));
        Stream<Case> pinned = new TreeMap<>(streams)
                .entrySet().stream()
                        .flatMap(stream -> Stream.of(
                                        of(
                                                "delete",
                                                "FileSystemException " + SAME,
                                                in -> Files.deleteIfExists(in.path("b.txt"))),
                                        of(
                                                "File.delete",
                                                "false " + SAME,
                                                in -> in.file("b.txt").delete()),
                                        of(
                                                "move",
                                                "FileSystemException " + SAME,
                                                in -> Files.move(in.path("b.txt"), in.path("moved"))),
                                        of(
                                                "renameTo",
                                                "false " + SAME,
                                                in -> in.file("b.txt").renameTo(in.file("moved"))),
                                        of(
                                                "move onto it",
                                                "FileSystemException " + SAME,
                                                in -> Files.move(
                                                        in.path("Report.csv"), in.path("b.txt"), REPLACE_EXISTING)),
                                        of(
                                                "atomic move onto it",
                                                "AccessDeniedException " + SAME,
                                                in -> Files.move(in.path("Report.csv"), in.path("b.txt"), ATOMIC_MOVE)),
                                        of(
                                                "copy onto it",
                                                "FileSystemException " + SAME,
                                                in -> Files.copy(
                                                        in.path("Report.csv"), in.path("b.txt"), REPLACE_EXISTING)),
                                        of(
                                                "move over another file",
                                                "FileSystemException [Dir/c.txt=c, b.txt=b]",
                                                in -> Files.move(
                                                        in.path("b.txt"), in.path("Report.csv"), REPLACE_EXISTING)),
                                        of(
                                                "write to it",
                                                "done [Dir/c.txt=c, Report.csv=r, b.txt=x]",
                                                in -> Files.writeString(in.path("b.txt"), "x")))
                                .map(one -> one.whileOpen(stream.getKey(), "b.txt", stream.getValue())));
        Stream<Case> shared = Stream.of(
                        of("delete", "true [Dir/c.txt=c, Report.csv=r]", in -> Files.deleteIfExists(in.path("b.txt"))),
                        of(
                                "move",
                                "done [Dir/c.txt=c, Report.csv=r, moved=b]",
                                in -> Files.move(in.path("b.txt"), in.path("moved"))),
                        of(
                                "atomic move onto it",
                                "AccessDeniedException " + SAME,
                                in -> Files.move(in.path("Report.csv"), in.path("b.txt"), ATOMIC_MOVE)))
                .map(one ->
                        one.whileOpen("Files.newInputStream", "b.txt", file -> Files.newInputStream(file.toPath())));
        Case closed = of("delete after close", "true [Dir/c.txt=c, Report.csv=r]", in -> {
            new FileInputStream(in.file("b.txt")).close();
            return in.file("b.txt").delete();
        });
        Case respelt = of(
                        "atomic move onto it after it has replaced a twin",
                        "AccessDeniedException [Dir/c.txt=c, report.csv=b]",
                        in -> Files.move(
                                in.path("Dir/c.txt"),
                                Files.move(in.path("b.txt"), in.path("report.csv"), REPLACE_EXISTING),
                                ATOMIC_MOVE))
                .whileOpen("Files.newInputStream", "b.txt", file -> Files.newInputStream(file.toPath()));
        Case zip = of("ZipFile with OPEN_DELETE", "done " + SAME, in -> {
            new ZipOutputStream(new FileOutputStream(in.file("a.zip"))).close();
            new ZipFile(in.file("a.zip"), ZipFile.OPEN_READ | ZipFile.OPEN_DELETE).close();
            return in;
        });
        Case twin = of("delete", "false " + SAME, in -> in.file("b.txt").delete())
                .whileOpen("its twin's stream", "B.TXT", FileInputStream::new);
        return Stream.of(pinned, shared, Stream.of(closed, twin, respelt, zip)).flatMap(cases -> cases);
    }

    static Stream<Case> storeMethods() {
        return Stream.of(
                of(
                        "a time in a name",
                        "InvalidResourcePathException " + SAME,
                        in -> in.store.writeString("report-12:00.csv", "x")),
                of("a look with ?", "InvalidResourcePathException " + SAME, in -> in.store.exists("what?")),
                of(
                        "a device",
                        "InvalidResourcePathException " + SAME,
                        in -> in.store.write("aux.txt", out -> out.write(1))),
                of(
                        "a final dot",
                        "InvalidResourcePathException " + SAME,
                        in -> run(() -> in.store.copy("b.txt", "v1."))),
                of("a listing with a colon", "InvalidResourcePathException " + SAME, in -> in.store.list("12:00")),
                of("a twin is not found", "false " + SAME, in -> in.store.exists("report.csv")),
                of(
                        "a twin is a conflict",
                        "ResourceConflictException " + SAME,
                        in -> in.store.writeString("report.csv", "x")),
                of(
                        "so is a folder's",
                        "ResourceConflictException " + SAME,
                        in -> in.store.write("dir/new", out -> out.write(1))),
                of("a twin that is gone is none", "done [Dir/c.txt=c, b.txt=b, report.csv=x]", in -> {
                    in.store.delete("Report.csv");
                    return in.store.writeString("report.csv", "x");
                }),
                of(
                        "a write while it reads",
                        "done [Dir/c.txt=c, Report.csv=r, b.txt=b+]",
                        in -> in.store.read(
                                "b.txt",
                                old -> in.store.writeString("b.txt", new String(old.readAllBytes(), UTF_8) + "+"))),
                of("delete", "ResourceStoreException " + SAME, in -> run(() -> in.store.delete("b.txt")))
                        .whileOpen("FileInputStream", "b.txt", FileInputStream::new),
                of("deleteAll", "ResourceStoreException " + SAME, in -> run(() -> in.store.deleteAll("Dir")))
                        .whileOpen("FileInputStream", "Dir/c.txt", FileInputStream::new),
                of("move", "ResourceStoreException " + SAME, in -> run(() -> in.store.move("b.txt", "moved")))
                        .whileOpen("FileInputStream", "b.txt", FileInputStream::new),
                of("replace", "ResourceStoreException " + SAME, in -> in.store.writeString("b.txt", "x"))
                        .whileOpen("FileInputStream", "b.txt", FileInputStream::new));
    }

    /** Wine does not do what Microsoft's documentation says of these. */
    static Stream<Case> byTheDocumentation() {
        return Stream.of(
                of(
                                "move of a folder",
                                "AccessDeniedException " + SAME,
                                in -> Files.move(in.path("Dir"), in.path("moved")))
                        .whileOpen("FileInputStream", "Dir/c.txt", FileInputStream::new),
                of(
                        "renameTo changes case alone",
                        "true [B.txt=b, Dir/c.txt=c, Report.csv=r]",
                        in -> in.file("b.txt").renameTo(in.file("B.txt"))));
    }

    private static Object write(File file) throws IOException {
        try (OutputStream out = new FileOutputStream(file)) {
            out.write('x');
        }
        return file;
    }

    private static Object run(Runnable change) {
        change.run();
        return change;
    }

    private static Case of(String name, String outcome, Code code) {
        return new Case(name, outcome, code);
    }

    /** A folder, and a store with the same files. */
    record Place(Path folder, ResourceStore store) {
        Path path(String name) {
            return folder.resolve(name);
        }

        File file(String name) {
            return new File(folder.toFile(), name);
        }
    }

    record Case(String name, String outcome, Code code) {
        Case whileOpen(String kind, String file, Opener opener) {
            return new Case(name + ", open in " + kind, outcome, in -> {
                try (Closeable open = opener.open(in.file(file))) {
                    return code.run(in);
                }
            });
        }

        String runIn(Place place) throws IOException {
            Files.createDirectories(place.path("Dir"));
            for (String file : List.of("Report.csv=r", "b.txt=b", "Dir/c.txt=c")) {
                Files.writeString(place.path(file.substring(0, file.length() - 2)), file.substring(file.length() - 1));
            }
            Object result;
            try {
                result = code.run(place);
            } catch (IOException | RuntimeException ex) {
                result = ex.getClass().getSimpleName();
            }
            Set<String> files = new TreeSet<>();
            place.store.find("**").forEach(file -> files.add(file.path() + "=" + place.store.readString(file.path())));
            return (result instanceof String || result instanceof Boolean ? result : "done") + " " + files;
        }

        @Override
        public String toString() {
            return name;
        }
    }

    interface Code {
        Object run(Place in) throws IOException;
    }

    interface Opener {
        Closeable open(File file) throws IOException;
    }
}
