package io.github.resourcestore.test.internal.mount.hook;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;

class WeaverTest {

    /** The JVM keeps no stack map frames of the JDK's classes, which it does not verify. A stack that is too small crashes it at a garbage collection. */
    @Test
    void noMethodLosesStackSpaceWhenItsClassComesWithoutFrames() throws Exception {
        HookPoints points = new HookPoints();
        Weaver weaver = new Weaver(points);
        for (Class<?> type : points.classes()) {
            ClassWriter withoutFrames = new ClassWriter(0);
            new ClassReader(type.getName()).accept(withoutFrames, ClassReader.SKIP_FRAMES);
            byte[] original = withoutFrames.toByteArray();

            byte[] woven = weaver.transform(
                    null, type.getName().replace('.', '/'), type, type.getProtectionDomain(), original);

            Map<String, Integer> sizes = stackSizes(woven);
            assertThat(stackSizes(original))
                    .isNotEmpty()
                    .allSatisfy((method, size) -> assertThat(sizes.get(method))
                            .as("%s.%s", type.getName(), method)
                            .isGreaterThanOrEqualTo(size));
        }
    }

    private static Map<String, Integer> stackSizes(byte[] type) {
        Map<String, Integer> sizes = new HashMap<>();
        new ClassReader(type)
                .accept(
                        new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                            @Override
                            public MethodVisitor visitMethod(
                                    int access, String name, String descriptor, String signature, String[] exceptions) {
                                return new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
                                    @Override
                                    public void visitMaxs(int maxStack, int maxLocals) {
                                        sizes.put(name + descriptor, maxStack);
                                    }
                                };
                            }
                        },
                        0);
        return sizes;
    }
}
