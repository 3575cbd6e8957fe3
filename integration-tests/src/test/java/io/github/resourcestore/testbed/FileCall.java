package io.github.resourcestore.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Calls of the plain file API on a folder with a "source" and a "target". Its main method needs nothing but the JDK. */
enum FileCall {
    WRITE,
    STREAM,
    APPEND,
    CREATE,
    COPY,
    COPY_STREAM,
    RENAME,
    RENAME_TO,
    MOVE,
    MOVE_IN,
    DELETE,
    FILE_DELETE,
    READ,
    EXISTS,
    LIST;

    static final String OLD = "o".repeat(4000);
    static final String NEW = "n".repeat(40_000);

    /** Takes a call, a folder, and a file on another volume. Prints the result and what is left. */
    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[1]);
        String result;
        try {
            result = valueOf(args[0]).run(folder, Path.of(args[2]));
        } catch (IOException ex) {
            result = "threw";
        }
        System.out.println(result + leftIn(folder));
    }

    String run(Path folder, Path outside) throws IOException {
        Path source = folder.resolve("source");
        Path target = folder.resolve("target");
        Object result = switch (this) {
            case WRITE -> Files.writeString(target, NEW);
            case STREAM -> {
                try (OutputStream out = new FileOutputStream(target.toFile())) {
                    out.write(NEW.getBytes(UTF_8));
                }
                yield target;
            }
            case APPEND -> Files.writeString(target, NEW, StandardOpenOption.APPEND);
            case CREATE -> Files.createFile(folder.resolve("new"));
            case COPY -> Files.copy(source, target, StandardCopyOption.REPLACE_EXISTING);
            case COPY_STREAM ->
                Files.copy(new ByteArrayInputStream(NEW.getBytes(UTF_8)), target, StandardCopyOption.REPLACE_EXISTING);
            case RENAME -> Files.move(source, target, StandardCopyOption.ATOMIC_MOVE);
            case RENAME_TO -> source.toFile().renameTo(target.toFile());
            case MOVE -> Files.move(source, target, StandardCopyOption.REPLACE_EXISTING);
            case MOVE_IN -> Files.move(Files.writeString(outside, NEW), target, StandardCopyOption.REPLACE_EXISTING);
            case DELETE -> Files.deleteIfExists(target);
            case FILE_DELETE -> target.toFile().delete();
            case READ -> Files.readString(source);
            case EXISTS -> Files.exists(target);
            case LIST -> folder.toFile().list() != null;
        };
        return result instanceof Boolean answer ? answer.toString() : "returned";
    }

    static String leftIn(Path folder) throws IOException {
        StringBuilder left = new StringBuilder();
        for (String name : List.of("source", "target", "new")) {
            String content = Files.exists(folder.resolve(name)) ? Files.readString(folder.resolve(name)) : null;
            left.append(", ")
                    .append(name)
                    .append(' ')
                    .append(
                            content == null
                                    ? "absent"
                                    : content.replace(OLD, "[old]")
                                            .replace(NEW, "[new]")
                                            .replaceAll("n{100,}", "[part]"));
        }
        return left.toString();
    }
}
