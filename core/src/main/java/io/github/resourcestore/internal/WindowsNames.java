package io.github.resourcestore.internal;

import java.nio.file.InvalidPathException;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The names that Windows refuses. The disk back end applies these rules on Windows, and {@code emulateWindows()} on any
 * system.
 */
public final class WindowsNames {
    private static final Pattern FORBIDDEN = Pattern.compile("[<>:\"|?*\\x00-\\x1F]");

    /** There is no device COM0 or LPT0, so files can have those names. */
    private static final Pattern DEVICE =
            Pattern.compile("(?is)(CON|PRN|AUX|NUL|CONIN\\$|CONOUT\\$|(COM|LPT)[1-9¹²³]) *(\\..*)?");

    private WindowsNames() {}

    /** Returns the name's first character that Windows forbids in file names, if any. */
    public static Optional<String> forbiddenCharacterIn(String name) {
        return FORBIDDEN.matcher(name).results().map(MatchResult::group).findFirst();
    }

    public static boolean isDevice(String name) {
        return DEVICE.matcher(name).matches();
    }

    /**
     * Refuses a name that a store cannot keep on Windows. That includes a trailing dot or space, which Windows would
     * silently drop.
     */
    public static void requireStorable(String name) {
        if (forbiddenCharacterIn(name).isPresent() || isDevice(name) || name.endsWith(".") || name.endsWith(" ")) {
            throw new InvalidPathException(
                    name,
                    "Windows does not allow the name '" + name
                            + "': it is a device name, ends in a dot or a space, or holds one of <>:\"|?*");
        }
    }
}
