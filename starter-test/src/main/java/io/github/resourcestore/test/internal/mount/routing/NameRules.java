package io.github.resourcestore.test.internal.mount.routing;

import io.github.resourcestore.internal.WindowsNames;
import io.github.resourcestore.test.internal.mount.scratch.HostNames;
import io.github.resourcestore.test.internal.mount.scratch.ScratchFolder;
import io.github.resourcestore.test.internal.text.Visible;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * Applies the rules for file names to a path in a mount: Windows's under {@code emulateWindows()}, and otherwise
 * Linux's, whichever system runs the test.
 */
final class NameRules {
    private static final Pattern FINAL_DOTS = Pattern.compile("[. ]+(?=" + Pattern.quote(File.separator) + "|$)");
    private static final String DOT_AT_END = "." + File.separator;
    private static final String SPACE_AT_END = " " + File.separator;

    private NameRules() {}

    /**
     * Returns where a path leads under those rules: unchanged, to the stored spelling of its names, or, if a name is
     * unusable, nowhere.
     *
     * @param top the folder in the scratch folder that serves the mount point
     * @param inside the part of the path after the mount point
     */
    static RoutedPath apply(RoutedPath place, String top, String inside) throws IOException {
        HostNames host = place.files().space().names();
        boolean windows = place.session().plain().emulatesWindows();
        if (!windows && host.areExact()) {
            return place;
        }
        List<String> names = List.of(StringUtils.tokenizeToStringArray(inside, File.separator, false, true));
        if (!windows) {
            return host.whyUnusable(Path.of(top), names)
                    .map(reason -> place.unusable(new UnusableName(UnusableName.Kind.HOST, reason)))
                    .orElse(place);
        }
        for (String name : names) {
            UnusableName refused = refusedByWindows(name);
            if (refused != null) {
                return place.unusable(refused);
            }
        }
        List<String> stored = host.storedSpelling(
                Path.of(top),
                names.stream()
                        .map(NameRules::withoutFinalDots)
                        .filter(name -> !name.isEmpty())
                        .toList());
        String respelt = stored.stream().map(File.separator::concat).collect(Collectors.joining());
        return stored.equals(names)
                ? place
                : place.at(
                        top.concat(respelt), ScratchFolder.pathOf(place.mount().directory(), respelt));
    }

    /** Returns whether any name ends in a dot or a space. No regex, because this also runs for every unmounted path. */
    static boolean hasFinalDots(String path) {
        return path.endsWith(".") || path.endsWith(" ") || path.contains(DOT_AT_END) || path.contains(SPACE_AT_END);
    }

    /** Strips the final dots and spaces from a name, or from each name of a path, as Windows does. */
    static String withoutFinalDots(String path) {
        return FINAL_DOTS.matcher(path).replaceAll("");
    }

    private static @Nullable UnusableName refusedByWindows(String name) {
        Optional<String> character = WindowsNames.forbiddenCharacterIn(name);
        if (character.isPresent()) {
            return new UnusableName(
                    UnusableName.Kind.CHARACTER,
                    "Illegal char <" + Visible.text(character.get())
                            + "> (emulateWindows: Windows allows none of <>:\"|?* and no control character in a name)");
        }
        return WindowsNames.isDevice(name)
                ? new UnusableName(
                        UnusableName.Kind.DEVICE,
                        "emulateWindows: " + Visible.path(name) + " is the name of a device on Windows")
                : null;
    }
}
