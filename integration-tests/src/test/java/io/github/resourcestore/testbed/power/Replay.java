package io.github.resourcestore.testbed.power;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/** Plays the output of {@code strace -f -y} on a {@link Device}, and cuts the power after each call. */
final class Replay {
    static final String CALLS =
            "/^(open(at)?|mkdir(at)?|rmdir|rename(at2?)?|link(at)?|unlink(at)?|write|pwrite64|sendfile|copy_file_range|ftruncate|f(data)?sync)$";

    private static final Pattern CALL = Pattern.compile("(\\w+)\\((.*)\\) += (\\d+).*");
    private static final Pattern EXPECTATION = Pattern.compile("write\\(1<.*\"expect (\\d+) (.*)\\\\n\".*");
    private static final String UNFINISHED = " <unfinished ...>";

    private final Pattern path;
    private final Device device = new Device();
    private final Random random = new Random(15);
    private final Map<String, String> begun = new HashMap<>();
    private final Map<String, Runnable> syncs = new HashMap<>();
    private final Map<String, String> expected = new HashMap<>();
    private int cuts;

    Replay(Path root) {
        path = Pattern.compile("[\"<]" + Pattern.quote(root.toString()) + "([^\">]*)[\">]");
    }

    /** Returns how many cuts it tried. */
    int play(List<String> trace) {
        for (String line : trace) {
            String[] parts = line.split(" +", 2);
            String call = parts[1];
            if (call.startsWith("<...")) {
                call = begun.remove(parts[0]) + call.substring(call.indexOf('>') + 1);
            } else {
                begin(parts[0], call);
            }
            if (call.endsWith(UNFINISHED)) {
                begun.put(parts[0], call.substring(0, call.length() - UNFINISHED.length()));
            } else if (end(parts[0], call) || call.startsWith("write(1<")) {
                cut(() -> false, () -> false, line);
                cut(() -> true, () -> false, line);
                cut(random::nextBoolean, random::nextBoolean, line);
                cut(random::nextBoolean, random::nextBoolean, line);
            }
        }
        return cuts;
    }

    private List<String> pathsIn(String text) {
        return path.matcher(text).results().map(found -> found.group(1)).toList();
    }

    private void begin(String thread, String call) {
        Matcher expectation = EXPECTATION.matcher(call);
        if (expectation.matches()) {
            expected.put(expectation.group(1), expectation.group(2));
        } else if (call.matches("f(data)?sync.*")) {
            syncs.put(
                    thread,
                    pathsIn(call).isEmpty() || call.contains("(deleted)")
                            ? () -> {}
                            : device.beginSync(pathsIn(call).get(0)));
        }
    }

    /** Whether it was a call on the root that succeeded. */
    private boolean end(String thread, String text) {
        Matcher call = CALL.matcher(text);
        List<String> paths = call.matches() ? pathsIn(call.group(2)) : List.of();
        if (paths.isEmpty()) {
            return false;
        }
        String first = paths.get(0);
        long result = Long.parseLong(call.group(3));
        switch (call.group(1).replaceFirst("at2?$", "")) {
            case "open" -> {
                if (!text.contains("O_EXCL")) {
                    return false;
                }
                device.create(first);
            }
            case "mkdir" -> device.create(first);
            case "link" -> device.link(first, paths.get(1));
            case "rename" -> device.rename(first, paths.get(1));
            case "unlink", "rmdir" -> device.remove(first);
            case "write", "pwrite64", "sendfile" -> device.resize(first, size -> size + result);
            case "copy_file_range" -> device.resize(paths.get(1), size -> size + result);
            case "ftruncate" ->
                device.resize(
                        first,
                        size -> Long.parseLong(
                                call.group(2).replaceFirst(".*, ", "").strip()));
            default -> syncs.remove(thread).run();
        }
        return true;
    }

    private void cut(BooleanSupplier keepsName, BooleanSupplier keepsContent, String line) {
        cuts++;
        Function<String, Long> sizes = device.afterCut(keepsName, keepsContent);
        for (String states : expected.values()) {
            if (Stream.of(states.split("\\|", -1))
                    .noneMatch(state -> Stream.of(state.split(",", -1)).allMatch(file -> holds(file, sizes)))) {
                List<String> found = Stream.of(states.replaceFirst("\\|.*", "").split(",", -1))
                        .map(file -> file.replaceFirst("=.*", ""))
                        .map(file -> file + "=" + sizes.apply(file))
                        .toList();
                throw new AssertionError(
                        "A power cut can leave " + found + "\nin place of " + states + "\nafter " + line);
            }
        }
    }

    private static boolean holds(String file, Function<String, Long> sizes) {
        String[] parts = StringUtils.tokenizeToStringArray(file, "=.");
        Long size = sizes.apply(parts[0]);
        return parts[1].equals("none")
                ? size == null
                : size != null && size >= Long.parseLong(parts[1]) && size <= Long.parseLong(parts[parts.length - 1]);
    }
}
