package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Adds calls of {@link Callbacks} to the project's classes. It adds no member and no branch. */
final class Instrumenter {
  private static final String CALLBACKS = Type.getInternalName(Callbacks.class);
  private static final Pattern TEST_ANNOTATION =
      Pattern.compile("Lorg/junit/(.*/)?(\\w*Test|TestFactory|Theory);|Lnet/jqwik/api/\\w+;");

  /** Calls with an effect on the JDK's own state that {@link JvmState} cannot undo. */
  private static final Pattern LASTING_CALL =
      Pattern.compile(
          String.join(
              "|",
              "java/lang/Runtime\\.addShutdownHook",
              "java/lang/(System|Runtime)\\.(load|loadLibrary|setSecurityManager)",
              "java/security/\\w+\\.(\\w+Provider(At)?|setProperty|setPolicy)(?<!getProvider)",
              "java/sql/DriverManager\\.(registerDriver|deregisterDriver|set\\w+)",
              "javax?/net/.*\\.set(Default\\w*|\\w+(Handler|Impl)Factory)",
              "javax/management/\\w+\\.(registerMBean|createMBean)",
              "java/util/logging/(Logger|LogManager)\\.(set|add|remove|reset|read|update)\\w*",
              "java/.*\\.\\w*Virtual\\w*(?<!findVirtual)"));

  private static final Pattern CLOCK = Pattern.compile("nanoTime|currentTimeMillis|now");

  private final LineCoverage coverage;

  Instrumenter(LineCoverage coverage) {
    this.coverage = coverage;
  }

  byte[] instrument(byte[] original) {
    ClassNode type = new ClassNode();
    ClassReader reader = new ClassReader(original);
    reader.accept(type, 0);
    String source = coverage.sourceOf(type.name, type.sourceFile);
    StaticState state = new StaticState(type);
    for (MethodNode method : type.methods) {
      instrument(method, source, state);
    }
    try {
      ClassWriter writer = new ClassWriter(reader, 0);
      type.accept(writer);
      return writer.toByteArray();
    } catch (MethodTooLargeException | ClassTooLargeException e) {
      // The hooks only save time, but for what they would have noticed.
      Callbacks.changeJvm();
      return original;
    }
  }

  private void instrument(MethodNode method, String source, StaticState state) {
    InsnList code = method.instructions;
    Set<LabelNode> behind = new HashSet<>();
    for (AbstractInsnNode at : code.toArray()) {
      if (at instanceof LabelNode label) {
        behind.add(label);
      } else if (at instanceof JumpInsnNode jump && behind.contains(jump.label)) {
        code.insertBefore(at, hook(hasCounter(jump) ? "countedTurn" : "turn"));
      } else if (at instanceof FieldInsnNode field && state.isUsedBy(field, method)) {
        code.insertBefore(at, new LdcInsnNode(field.owner));
        code.insertBefore(
            at,
            new MethodInsnNode(
                Opcodes.INVOKESTATIC, CALLBACKS, "useStaticState", "(Ljava/lang/String;)V"));
      } else if (at instanceof MethodInsnNode call && isLasting(call)) {
        code.insertBefore(at, hook("changeJvm"));
      } else if (at instanceof LineNumberNode line && !source.isEmpty()) {
        measure(code, line, coverage.register(source, line.line));
      }
    }
    method.maxStack++;
    if (code.size() > 0
        && method.visibleAnnotations != null
        && method.visibleAnnotations.stream()
            .anyMatch(annotation -> TEST_ANNOTATION.matcher(annotation.desc).matches())) {
      code.insert(hook("enterTest"));
    }
  }

  private static boolean isLasting(MethodInsnNode call) {
    return call.owner.startsWith("java")
        && LASTING_CALL.matcher(call.owner + "." + call.name).matches();
  }

  /** The probe comes before the line's code, so that a line which throws counts as covered. */
  private static void measure(InsnList code, LineNumberNode line, int index) {
    AbstractInsnNode first = line;
    while (first.getOpcode() < 0) {
      first = first.getNext();
    }
    InsnList probe = new InsnList();
    probe.add(new LdcInsnNode(index));
    probe.add(new MethodInsnNode(Opcodes.INVOKESTATIC, CALLBACKS, "line", "(I)V"));
    if (first.getOpcode() == Opcodes.NEW) {
      // Stack map frames refer to a NEW by the label just before it.
      code.insert(first, probe);
    } else {
      code.insertBefore(first, probe);
    }
  }

  /** Whether the loop does sums or reads a clock, and so may end after very many turns. */
  private static boolean hasCounter(JumpInsnNode jump) {
    for (AbstractInsnNode at = jump.label; !at.equals(jump); at = at.getNext()) {
      int opcode = at.getOpcode();
      if (opcode == Opcodes.IINC
          || (opcode >= Opcodes.IADD && opcode <= Opcodes.DSUB)
          || (at instanceof MethodInsnNode call && CLOCK.matcher(call.name).matches())) {
        return true;
      }
    }
    return false;
  }

  private static MethodInsnNode hook(String name) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, CALLBACKS, name, "()V");
  }
}
