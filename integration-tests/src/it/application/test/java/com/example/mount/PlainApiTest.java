package com.example.mount;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.util.FileSystemUtils;

/** Each part of the JDK's file API gives the same on a mount as on a real folder. */
class PlainApiTest {

    static Stream<Named<Differential.Case>> cases() {
        return Stream.of(new JavaIoCases(), new JavaNioCases(), new LibraryCases())
                .flatMap(cases -> cases.all.stream());
    }

    @ParameterizedTest
    @MethodSource("cases")
    void behavesAsOnARealFolder(Differential.Case code, @TempDir(cleanup = CleanupMode.NEVER) Path temp)
            throws IOException {
        try {
            Differential.assertSame(code, temp);
        } finally {
            // JUnit would fail on a file that is still mapped, which Windows cannot delete.
            FileSystemUtils.deleteRecursively(temp.toFile());
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("sequences", 20));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void soDoesARandomSequenceOfCalls(int seed, @TempDir Path temp) throws IOException {
        Differential.assertSame(
                root -> {
                    Random random = new Random(seed);
                    return Stream.generate(() -> Differential.describe(step(random), root) + "\n")
                            .limit(200)
                            .toList();
                },
                temp);
    }

    private static Differential.Case step(Random random) {
        List<String> names = List.of("a.txt", "d", "d/b.txt", "d/e", "d/e/f", "x", "x/y", "d/../x", "./a.txt");
        String one = names.get(random.nextInt(names.size()));
        String other = names.get(random.nextInt(names.size()));
        int kind = random.nextInt(14);
        int number = random.nextInt(20);
        return root -> call(kind, root.resolve(one), root.resolve(other), number);
    }

    private static Object call(int kind, Path one, Path other, int number) throws IOException {
        return switch (kind) {
            case 0 -> Files.writeString(one, "n" + number);
            case 1 -> {
                try (OutputStream out = new FileOutputStream(one.toFile(), number % 2 == 0)) {
                    out.write(number);
                }
                yield "written";
            }
            case 2 -> {
                try (RandomAccessFile file = new RandomAccessFile(one.toFile(), "rw")) {
                    file.seek(number);
                    file.write(number);
                    yield file.length();
                }
            }
            case 3 -> Files.readAllBytes(one);
            case 4 -> Files.createDirectories(one);
            case 5 -> one.toFile().mkdir();
            case 6 -> Files.deleteIfExists(one);
            case 7 -> one.toFile().delete();
            case 8 -> Files.move(one, other, StandardCopyOption.REPLACE_EXISTING);
            case 9 -> one.toFile().renameTo(other.toFile());
            case 10 -> Files.copy(one, other);
            case 11 -> one.toFile().createNewFile();
            case 12 ->
                List.of(
                        one.toFile().isFile(),
                        Files.isDirectory(one),
                        one.toFile().getCanonicalPath());
            default -> {
                try (Stream<Path> entries = Files.list(one)) {
                    yield entries.sorted().toList();
                }
            }
        };
    }
}
