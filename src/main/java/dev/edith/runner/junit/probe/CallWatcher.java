package dev.edith.runner.junit.probe;

import dev.edith.runner.junit.boot.Callbacks;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.MethodNode;

/**
 * Makes chosen methods report their calls to {@link Callbacks#called}, with the receiver and then
 * the arguments. A primitive argument is reported as null.
 */
public final class CallWatcher implements ClassFileTransformer {
  private static final String CALLBACKS = Type.getInternalName(Callbacks.class);

  private final Set<String> methods;
  private final Set<String> classes = new HashSet<>();
  private final Consumer<String> unreadable;

  /**
   * Watches the classes that are loaded from now on.
   *
   * @param methods each as {@code java/io/File.delete}
   * @param unreadable hears of a class that cannot be instrumented
   */
  public CallWatcher(Set<String> methods, Consumer<String> unreadable) {
    this.methods = methods;
    this.unreadable = unreadable;
    methods.forEach(method -> classes.add(method.substring(0, method.indexOf('.'))));
  }

  @Override
  public byte @Nullable [] transform(
      ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (!classes.contains(name)) {
      return null;
    }
    ClassNode type = new ClassNode();
    try {
      new ClassReader(bytes).accept(type, 0);
    } catch (IllegalArgumentException e) {
      unreadable.accept(name.replace('/', '.') + " is from too new a Java");
      return null;
    }
    for (MethodNode method : type.methods) {
      if (methods.contains(name + "." + method.name) && method.instructions.size() > 0) {
        method.instructions.insert(report(name, method));
      }
    }
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return writer.toByteArray();
  }

  private static InsnList report(String owner, MethodNode method) {
    String receiver = (method.access & Opcodes.ACC_STATIC) == 0 ? "Ljava/lang/Object;" : "";
    Type[] types = Type.getArgumentTypes("(" + receiver + method.desc.substring(1));
    MethodNode code = new MethodNode();
    code.visitLdcInsn(owner + "." + method.name);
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
    String descriptor = "(Ljava/lang/String;[Ljava/lang/Object;)V";
    code.visitMethodInsn(Opcodes.INVOKESTATIC, CALLBACKS, "called", descriptor, false);
    return code.instructions;
  }
}
