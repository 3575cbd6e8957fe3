package io.github.resourcestore.test.internal.mount.hook;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;

/** Where the hooks go. The JDK's internal classes are found at run time, since their names differ between systems. */
final class HookPoints {

    private static final String PATH = "(Ljava/nio/file/Path;";
    private static final String CHANNEL = "sun/nio/ch/FileChannelImpl";

    private static final String FILES = "java/nio/file/Files";
    private static final String SOCKETS = "sun/nio/ch/UnixDomainSockets";
    private static final Set<String> STREAMS =
            Set.of("java/io/FileInputStream", "java/io/FileOutputStream", "java/io/RandomAccessFile");
    private static final Set<String> FILE_CALLS = Set.of(
            "canonicalize",
            "hasBooleanAttributes",
            "checkAccess",
            "setPermission",
            "getLastModifiedTime",
            "getLength",
            "createFileExclusively",
            "delete",
            "list",
            "createDirectory",
            "rename",
            "setLastModifiedTime",
            "setReadOnly",
            "getSpace",
            "getNameMax");

    /** Provider methods that need no hook, because they only call hooked methods or open no file. */
    private static final Set<String> NOT_ON_PROVIDER =
            Set.of("newInputStream", "newOutputStream", "newFileSystem", "getSunPathForSocketFile");

    private final List<Class<?>> classes = new ArrayList<>();
    private final Set<String> providers = new HashSet<>();
    private final Set<String> nativeMethods = new HashSet<>();
    private final String pathClass = Type.getInternalName(Path.of("").getClass());

    HookPoints() throws ClassNotFoundException {
        for (Class<?> type = FileSystems.getDefault().provider().getClass();
                type != FileSystemProvider.class;
                type = type.getSuperclass()) {
            classes.add(type);
            providers.add(Type.getInternalName(type));
        }
        for (String name : STREAMS) {
            for (Method method : load(name).getDeclaredMethods()) {
                if (Modifier.isNative(method.getModifiers())
                        && method.getName().matches("(open|read|write)(Bytes)?0?")) {
                    nativeMethods.add(name + method.getName() + Type.getMethodDescriptor(method));
                }
            }
        }
        for (String name : List.of(
                "java/io/File",
                "java/io/File$TempDirectory",
                "java/io/FileDescriptor",
                FILES,
                "sun/nio/fs/AbstractWatchKey",
                pathClass,
                SOCKETS,
                CHANNEL)) {
            load(name);
        }
    }

    private Class<?> load(String name) throws ClassNotFoundException {
        Class<?> type = Class.forName(name.replace('/', '.'), false, null);
        classes.add(type);
        return type;
    }

    List<Class<?>> classes() {
        return classes;
    }

    /** Returns the family of the entry hook that a method gets, or null if it gets none. */
    @Nullable
    HookFamily atStartOf(String owner, int access, String name, String descriptor) {
        if ((access & (Opcodes.ACC_ABSTRACT | Opcodes.ACC_BRIDGE | Opcodes.ACC_NATIVE)) != 0) {
            return null;
        }
        if (providers.contains(owner)) {
            boolean internal = name.equals("getFileAttributeView") && !descriptor.contains("Class;");
            boolean byNameAlone = name.equals("isHidden") && !owner.contains("Windows");
            boolean hooked = (access & Opcodes.ACC_PUBLIC) != 0
                    && descriptor.startsWith(PATH)
                    && !NOT_ON_PROVIDER.contains(name);
            return hooked && !internal && !byNameAlone ? HookFamily.PROVIDER : null;
        }
        if (owner.equals(pathClass) || owner.equals("sun/nio/fs/AbstractWatchKey")) {
            return name.matches("toRealPath|toUri|register|watchable") ? HookFamily.PATH : null;
        }
        if (owner.equals(SOCKETS)) {
            return name.matches("bind|connect") && descriptor.contains("Ljava/nio/file/Path;")
                    ? HookFamily.SOCKET
                    : null;
        }
        boolean onChannel = (owner.equals(CHANNEL)
                        && (name + descriptor)
                                .matches("(open|transferTo|transferFrom|truncate|map)\\(.*|position\\(J.*"))
                || (owner.equals("java/io/FileDescriptor") && name.equals("close"));
        return onChannel ? HookFamily.CHANNEL : null;
    }

    /**
     * Returns the family of the call-site hook that replaces a call, or null if the call stays. In {@code java.io}, the
     * calls to the system are replaced because hooking the public methods would break Mockito's spies.
     *
     * @param caller the internal name of the class that makes the call
     * @param owner the internal name of the class whose method is called
     */
    @Nullable
    HookFamily inPlaceOf(String caller, String callingMethod, String owner, String name, String descriptor) {
        if (caller.equals(FILES)) {
            return owner.equals(FILES)
                            && callingMethod.matches("readAllBytes|write")
                            && name.matches("newByteChannel|newOutputStream")
                    ? HookFamily.WHOLE_FILE
                    : null;
        }
        if (caller.startsWith("java/io/File")
                && ((owner.equals("java/io/FileSystem") && FILE_CALLS.contains(name))
                        || owner.equals("java/io/DeleteOnExitHook"))) {
            return HookFamily.FILE;
        }
        if (nativeMethods.contains(owner + name + descriptor)) {
            return HookFamily.STREAM;
        }
        boolean transfers = owner.equals("sun/nio/ch/IOUtil")
                && name.matches("read|write")
                && descriptor.startsWith("(Ljava/io/FileDescriptor;");
        return transfers ? HookFamily.CHANNEL : null;
    }
}
