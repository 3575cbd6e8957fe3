package io.github.resourcestore.test.internal.mount.hook;

import java.lang.instrument.ClassFileTransformer;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** Writes the hooks into the JDK's classes. Each is an {@code invokedynamic} that {@link Dispatcher} links. */
final class Weaver implements ClassFileTransformer {

    static final String DISPATCHER = Weaver.class.getPackageName().replace('.', '/') + "/Dispatcher";

    private static final int MAJOR_VERSION_OFFSET = 6;
    private static final Type OBJECT = Type.getType(Object.class);
    private static final Handle LINK = new Handle(
            Opcodes.H_INVOKESTATIC,
            DISPATCHER,
            "link",
            MethodType.methodType(
                            CallSite.class,
                            MethodHandles.Lookup.class,
                            String.class,
                            MethodType.class,
                            String.class,
                            MethodHandle.class,
                            int.class)
                    .toMethodDescriptorString(),
            false);

    private final HookPoints points;
    private final Set<Class<?>> targets;

    /** What the transformations threw. It is kept for {@link JdkHooks}, because the JVM swallows it. */
    private final List<Throwable> failures = new CopyOnWriteArrayList<>();

    Weaver(HookPoints points) {
        this.points = points;
        this.targets = Set.copyOf(points.classes());
    }

    List<Throwable> failures() {
        return failures;
    }

    /** Adds the hooks to a class. This runs again whenever another agent, such as Mockito's, retransforms the class. */
    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            String name,
            @Nullable Class<?> redefined,
            ProtectionDomain domain,
            byte[] bytes) {
        if (redefined == null || !targets.contains(redefined)) {
            return null;
        }
        try {
            // An older Spring's ASM refuses a newer JDK's classes for their version alone, so show it version 17.
            short version = ByteBuffer.wrap(bytes).getShort(MAJOR_VERSION_OFFSET);
            ClassReader reader = new ClassReader(withVersion(bytes.clone(), (short) Opcodes.V17));
            // No COMPUTE_MAXS: ASM computes stack sizes from frames, which the JVM drops from the JDK's own classes.
            ClassWriter writer = new ClassWriter(reader, 0);
            reader.accept(
                    new ClassVisitor(SpringAsmInfo.ASM_VERSION, writer) {
                        @Override
                        public MethodVisitor visitMethod(
                                int access, String method, String descriptor, String signature, String[] exceptions) {
                            return new Hooking(
                                    super.visitMethod(access, method, descriptor, signature, exceptions),
                                    name,
                                    access,
                                    method,
                                    descriptor);
                        }
                    },
                    0);
            return withVersion(writer.toByteArray(), version);
        } catch (RuntimeException | LinkageError ex) {
            failures.add(ex);
            return null;
        }
    }

    private static byte[] withVersion(byte[] classFile, short major) {
        return ByteBuffer.wrap(classFile).putShort(MAJOR_VERSION_OFFSET, major).array();
    }

    private static Type[] withReceiver(String owner, String descriptor, boolean isStatic) {
        return Type.getArgumentTypes(isStatic ? descriptor : "(L" + owner + ";" + descriptor.substring(1));
    }

    /** Adds a method's entry hook, if it gets one, and replaces its hooked calls. */
    private final class Hooking extends MethodVisitor {

        private final String owner;
        private final int access;
        private final String name;
        private final String descriptor;

        /** The stack slots that the entry hook needs: for the parameters, and then for comparing its result. */
        private int stackOfHook;

        Hooking(MethodVisitor next, String owner, int access, String name, String descriptor) {
            super(SpringAsmInfo.ASM_VERSION, next);
            this.owner = owner;
            this.access = access;
            this.name = name;
            this.descriptor = descriptor;
        }

        @Override
        public void visitCode() {
            super.visitCode();
            HookFamily family = points.atStartOf(owner, access, name, descriptor);
            if (family == null) {
                return;
            }
            boolean isStatic = (access & Opcodes.ACC_STATIC) != 0;
            Type[] parameters = withReceiver(owner, descriptor, isStatic);
            int slot = 0;
            for (Type parameter : parameters) {
                super.visitVarInsn(parameter.getOpcode(Opcodes.ILOAD), slot);
                slot += parameter.getSize();
            }
            stackOfHook = Math.max(slot, 3);
            Handle self = new Handle(
                    isStatic ? Opcodes.H_INVOKESTATIC : Opcodes.H_INVOKESPECIAL, owner, name, descriptor, false);
            super.visitInvokeDynamicInsn(
                    name, Type.getMethodDescriptor(OBJECT, parameters), LINK, family.name(), self, 1);
            Label original = new Label();
            super.visitInsn(Opcodes.DUP);
            super.visitLdcInsn(Type.getType(Void.class));
            super.visitJumpInsn(Opcodes.IF_ACMPEQ, original);
            returnAs(Type.getReturnType(descriptor));
            super.visitLabel(original);
            super.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {OBJECT.getInternalName()});
            super.visitInsn(Opcodes.POP);
        }

        @Override
        public void visitMaxs(int maxStack, int maxLocals) {
            super.visitMaxs(Math.max(maxStack, stackOfHook), maxLocals);
        }

        /** Emits code that casts or unboxes the hook's result, and returns it from the hooked method. */
        private void returnAs(Type result) {
            if (result.getSort() >= Type.ARRAY) {
                super.visitTypeInsn(Opcodes.CHECKCAST, result.getInternalName());
            } else if (result.getSort() != Type.VOID) {
                String box = result.getSort() == Type.BOOLEAN ? "java/lang/Boolean" : "java/lang/Number";
                super.visitTypeInsn(Opcodes.CHECKCAST, box);
                super.visitMethodInsn(
                        Opcodes.INVOKEVIRTUAL,
                        box,
                        result.getClassName() + "Value",
                        "()" + result.getDescriptor(),
                        false);
            }
            super.visitInsn(result.getOpcode(Opcodes.IRETURN));
        }

        @Override
        public void visitMethodInsn(int opcode, String target, String method, String type, boolean onInterface) {
            HookFamily family = points.inPlaceOf(owner, name, target, method, type);
            if (family == null) {
                super.visitMethodInsn(opcode, target, method, type, onInterface);
                return;
            }
            boolean isStatic = opcode == Opcodes.INVOKESTATIC;
            Handle called = new Handle(
                    isStatic ? Opcodes.H_INVOKESTATIC : Opcodes.H_INVOKEVIRTUAL, target, method, type, false);
            String dynamic = Type.getMethodDescriptor(Type.getReturnType(type), withReceiver(target, type, isStatic));
            super.visitInvokeDynamicInsn(method, dynamic, LINK, family.name(), called, 0);
        }
    }
}
