package io.github.resourcestore.backend.disk.internal.permission;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.jna.Native;
import io.github.resourcestore.backend.disk.internal.fs.FileSystemTraits;
import io.github.resourcestore.internal.MetadataAttribute;
import java.io.File;
import java.lang.reflect.Method;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.NativeDetector;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Reads and sets a file's extended attributes on Linux, which include its ACL. Java sees only the {@code user.}
 * attributes, so this needs JNA.
 */
public final class NativeAttributes {
    /** Up to this size, copying a file to keep its ACL is better than causing the JVM's native-access warning. */
    private static final long SMALL_FILE = 1 << 20;

    private static final int LARGEST_VALUE = 64 * 1024;
    private static final String UNPACK_TO = "jna.tmpdir";
    private static final int ENOTSUP = 95;
    private static final Set<String> NOT_INHERITED =
            Set.of("", "user." + MetadataAttribute.NAME, "security.capability");
    private static final Log logger = LogFactory.getLog(NativeAttributes.class);

    private static volatile boolean off = NativeDetector.inNativeImage()
            || !ClassUtils.isPresent("com.sun.jna.Native", NativeAttributes.class.getClassLoader());

    private NativeAttributes() {}

    /** Disables native calls. Use it in a JVM whose file calls are redirected, since native calls would bypass that. */
    public static void turnOff() {
        off = true;
    }

    /** Returns the attributes that new content may inherit from a file, or empty if they cannot be read through JNA. */
    public static Optional<Map<String, byte[]>> read(PermissionSnapshot file) {
        try {
            return off || (file.size() <= SMALL_FILE && wouldWarn()) ? Optional.empty() : read(file.file());
        } catch (Error | RuntimeException ex) {
            // JNA reports a library that it cannot unpack, load or match with a plain Error.
            off = true;
            logger.warn("JNA is not usable, so replacing a file copies the old one to keep its ACL: " + ex);
            return Optional.empty();
        }
    }

    /**
     * Whether loading JNA would print a warning. From Java 24 on it does, unless the command line enables native access
     * for its module.
     */
    private static boolean wouldWarn() {
        Method allowed = Runtime.version().feature() < 24
                ? null
                : ReflectionUtils.findMethod(Module.class, "isNativeAccessEnabled");
        return allowed != null && !Boolean.TRUE.equals(ReflectionUtils.invokeMethod(allowed, Native.class.getModule()));
    }

    private static Optional<Map<String, byte[]>> read(Path file) {
        byte[] path = cString(file.toString());
        long length = LibC.llistxattr(path, new byte[0], 0);
        if (length <= 0) {
            return length == 0 || Native.getLastError() == ENOTSUP ? Optional.of(Map.of()) : Optional.empty();
        }
        byte[] buffer = new byte[LARGEST_VALUE];
        length = LibC.llistxattr(path, buffer, buffer.length);
        Map<String, byte[]> attributes = new HashMap<>();
        for (String name : new String(buffer, 0, (int) Math.max(length, 0), ISO_8859_1).split("\0", -1)) {
            if (length >= 0 && !NOT_INHERITED.contains(name)) {
                length = LibC.lgetxattr(path, (name + "\0").getBytes(ISO_8859_1), buffer, buffer.length);
                attributes.put(name, Arrays.copyOf(buffer, (int) Math.max(length, 0)));
            }
        }
        return length < 0 ? Optional.empty() : Optional.of(attributes);
    }

    /**
     * Sets the attributes that {@link #read} returned.
     *
     * @return false if the POSIX ACL is refused; the refusal of any other attribute is ignored
     */
    public static boolean write(Path file, Map<String, byte[]> attributes) {
        boolean aclKept = true;
        for (Map.Entry<String, byte[]> attribute : attributes.entrySet()) {
            byte[] name = (attribute.getKey() + "\0").getBytes(ISO_8859_1);
            int result = LibC.lsetxattr(
                    cString(file.toString()), name, attribute.getValue(), attribute.getValue().length, 0);
            aclKept &= result == 0 || !attribute.getKey().equals("system.posix_acl_access");
        }
        return aclKept;
    }

    private static byte[] cString(String path) {
        return (path + "\0").getBytes(Charset.forName(FileSystemTraits.NAME_ENCODING));
    }

    /** The C functions, in a holder class so that JNA's library is loaded only at the first call. */
    private static final class LibC {
        static {
            // JNA unpacks itself below the home folder. For a user without one, user.home is "?", which would become a
            // folder in the working directory.
            boolean homeless = !new File(System.getProperty("user.home", "")).isAbsolute()
                    && System.getProperty(UNPACK_TO) == null
                    && !StringUtils.hasText(System.getenv("XDG_CACHE_HOME"));
            if (homeless) {
                System.setProperty(UNPACK_TO, System.getProperty("java.io.tmpdir"));
            }
            try {
                Assert.state(Native.SIZE_T_SIZE == Long.BYTES, "this is no 64-bit system");
                Native.register(LibC.class, "c");
            } finally {
                if (homeless) {
                    System.clearProperty(UNPACK_TO);
                }
            }
        }

        static native long llistxattr(byte[] path, byte[] names, long size);

        static native long lgetxattr(byte[] path, byte[] name, byte[] value, long size);

        static native int lsetxattr(byte[] path, byte[] name, byte[] value, long size, int flags);
    }
}
