package io.github.resourcestore.internal;

import java.nio.file.InvalidPathException;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Which names Windows refuses. The disk back end applies this there, and {@code emulateWindows()} everywhere. */
public final class WindowsNames {
    private static final Pattern FORBIDDEN = Pattern.compile("[<>:\"|?*\\x00-\\x1F]");

    /** There is no device COM0 or LPT0, so files can have those names. */
    private static final Pattern DEVICE =
            Pattern.compile("(?is)(CON|PRN|AUX|NUL|CONIN\\$|CONOUT\\$|(COM|LPT)[1-9¹²³]) *(\\..*)?");

    private WindowsNames() {}

    /** The first character of a name that Windows allows in none. */
    public static Optional<String> forbiddenCharacterIn(String name) {
        return FORBIDDEN.matcher(name).results().map(MatchResult::group).findFirst();
    }

    public static boolean isDevice(String name) {
        return DEVICE.matcher(name).matches();
    }

    /**
     * Refuses a name that a store cannot keep there. Windows would drop a final dot or space, and so keep another name.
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
