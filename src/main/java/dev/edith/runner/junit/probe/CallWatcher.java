package dev.edith.runner.junit.probe;

import dev.edith.runner.junit.boot.Callbacks;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes chosen methods report their calls to {@link Callbacks#called}, as {@code Class.method} with
 * the receiver and then the arguments. A primitive argument is reported as null.
 *
 * @param watched the names of the methods, by the internal name of their class
 * @param unreadable hears of a class that cannot be instrumented
 */
public record CallWatcher(Map<String, Set<String>> watched, Consumer<String> unreadable)
    implements ClassFileTransformer {
  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    Set<String> methods = name == null ? null : watched.get(name);
    if (name == null || methods == null) {
      return null;
    }
    try {
      return instrument(bytes, name.substring(name.lastIndexOf('/') + 1), methods);
    } catch (IllegalArgumentException e) {
      unreadable.accept(name.replace('/', '.') + " is from too new a Java");
      return null;
    }
  }

  private static byte[] instrument(byte[] bytes, String simpleName, Set<String> methods) {
    ClassReader reader = new ClassReader(bytes);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            MethodVisitor code = super.visitMethod(access, name, descriptor, signature, exceptions);
            if (!methods.contains(name)) {
              return code;
            }
            return new MethodVisitor(Opcodes.ASM9, code) {
              @Override
              public void visitCode() {
                super.visitCode();
                boolean isStatic = (access & Opcodes.ACC_STATIC) != 0;
                report(code, simpleName + "." + name, descriptor, isStatic);
              }
            };
          }
        },
        0);
    return writer.toByteArray();
  }

  private static void report(MethodVisitor code, String name, String descriptor, boolean isStatic) {
    Type[] types =
        Type.getArgumentTypes(
            isStatic ? descriptor : "(Ljava/lang/Object;" + descriptor.substring(1));
    code.visitLdcInsn(name);
    code.visitLdcInsn(types.length);
    code.visitTypeInsn(Opcodes.ANEWARRAY, "java/lang/Object");
    for (int i = 0, slot = 0; i < types.length; slot += types[i++].getSize()) {
      if (types[i].getSort() >= Type.ARRAY) {
        code.visitInsn(Opcodes.DUP);
        code.visitLdcInsn(i);
        code.visitVarInsn(Opcodes.ALOAD, slot);
        code.visitInsn(Opcodes.AASTORE);
      }
    }
    code.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(Callbacks.class),
        "called",
        "(Ljava/lang/String;[Ljava/lang/Object;)V",
        false);
  }
}
