package io.github.resourcestore.testbed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** A JVM started by a test, which closing kills. */
public final class ChildJvm implements AutoCloseable {

    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final Process process;
    private final BufferedReader output;

    private ChildJvm(ProcessBuilder builder) throws IOException {
        process = forThisSystem(builder).redirectErrorStream(true).start();
        output = process.inputReader(UTF_8);
        // A hung child must end the read that waits for it, or the build would hang too.
        CompletableFuture.delayedExecutor(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .execute(this::kill);
    }

    /** On Windows a command line has room for 32 KB only, and Java does not escape the quotes in it. */
    private static ProcessBuilder forThisSystem(ProcessBuilder builder) throws IOException {
        List<String> command = builder.command();
        if (File.separatorChar == '/') {
            return builder;
        }
        ProcessBuilder copy = new ProcessBuilder(command.stream()
                        .map(argument -> argument.replace("\"", "\\\""))
                        .collect(Collectors.toList()))
                .directory(builder.directory());
        copy.environment().putAll(builder.environment());
        int classPath = command.indexOf("-cp") + 1;
        if (classPath > 0) {
            Path arguments = Files.createTempFile("class-path", ".txt");
            arguments.toFile().deleteOnExit();
            Files.writeString(
                    arguments,
                    "\"" + command.get(classPath).replace('\\', '/') + "\"",
                    Charset.forName(System.getProperty("native.encoding")));
            copy.command().set(classPath, "@" + arguments);
        }
        return copy;
    }

    /**
     * What a JVM with mounts has left in its temporary folder. On Windows it cannot remove its own jar, which a later
     * JVM does.
     */
    public static List<Path> leftoversIn(Path temp) throws IOException {
        try (Stream<Path> all = Files.walk(temp)) {
            return all.map(temp::relativize)
                    .filter(path -> path.toString().startsWith("resource-store"))
                    .filter(path ->
                            File.separatorChar == '/' || (path.getNameCount() > 1 && !path.endsWith("dispatcher.jar")))
                    .toList();
        }
    }

    /** The command that runs a class of this JVM's class path. */
    public static ProcessBuilder command(Class<?> main, String heap, Object... arguments) {
        ProcessBuilder builder = java("-Xmx" + heap, "-cp", System.getProperty("java.class.path"), main.getName());
        Stream.of(arguments).map(String::valueOf).forEach(builder.command()::add);
        // A short life does not repay the optimising compiler, unless it has to hash what it sends to S3.
        if (builder.command().stream().noneMatch(argument -> argument.startsWith("http"))) {
            builder.command().add(1, "-XX:TieredStopAtLevel=1");
        }
        return builder;
    }

    /** The command that runs this JVM's launcher. */
    public static ProcessBuilder java(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-Daws.disableEc2Metadata=true"));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command);
    }

    /** The same without the optimising compiler, which a run of a few seconds does not repay. */
    public static ProcessBuilder shortLived(String... arguments) {
        ProcessBuilder builder = java(arguments);
        builder.command().add(1, "-XX:TieredStopAtLevel=1");
        return builder;
    }

    /** Starts a command. */
    public static ChildJvm start(ProcessBuilder command) throws IOException {
        return new ChildJvm(command);
    }

    /** Runs a command to its end, and returns its output. */
    public static String run(ProcessBuilder command) throws IOException, InterruptedException {
        try (ChildJvm child = start(command)) {
            return child.finish();
        }
    }

    /** The next line of output, or null at its end. */
    public @Nullable String readLine() throws IOException {
        return output.readLine();
    }

    /** Reads up to a line. */
    public void await(String line) throws IOException {
        List<String> seen = new ArrayList<>();
        for (String next = readLine(); !line.equals(next); next = readLine()) {
            Assert.state(next != null, () -> "The child ended before saying " + line + ":\n" + String.join("\n", seen));
            seen.add(next);
        }
    }

    /** Ends the child's input, which is the sign that it waits for. */
    public void go() throws IOException {
        process.getOutputStream().close();
    }

    /** Returns the rest of the output, and fails unless the child succeeds. */
    public String finish() throws InterruptedException {
        String rest = output.lines().collect(Collectors.joining("\n"));
        Assert.state(
                process.waitFor() == 0, () -> "The child failed with status " + process.exitValue() + ":\n" + rest);
        return rest;
    }

    /** Kills it as a crash would. What it has printed can still be read. */
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    @Override
    public void close() throws IOException {
        kill();
        output.close();
    }
}
