package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ClassApi;
import dev.edith.runner.junit.model.ForkRequest.Purpose;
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

/** Adds {@link Callbacks} to a class, but no member or branch. It measures any {@code source}. */
record Instrumenter(LineCoverage coverage, Purpose purpose, String source) {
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

  byte[] instrument(byte[] original) {
    ClassNode type = new ClassNode();
    ClassReader reader = new ClassReader(original);
    reader.accept(type, 0);
    boolean hasTests = type.methods.stream().anyMatch(Instrumenter::isTest);
    for (MethodNode method : type.methods) {
      instrument(type, method);
      if (isTest(method) || (hasTests && method.name.equals("<init>"))) {
        method.instructions.insert(hook("enterTest", "()V"));
      }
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

  private void instrument(ClassNode type, MethodNode method) {
    InsnList code = method.instructions;
    Set<LabelNode> behind = new HashSet<>();
    // The copies of an inline function run in its place.
    boolean measures = !source.isEmpty() && !ClassApi.isInline(method);
    for (AbstractInsnNode at : code.toArray()) {
      if (at instanceof LabelNode label) {
        behind.add(label);
      } else if (at instanceof JumpInsnNode jump && behind.contains(jump.label)) {
        code.insertBefore(at, hook("turn", "()V"));
      } else if (at instanceof FieldInsnNode field && isWatched(field, type, method)) {
        watch(code, at, field.owner, field.name);
      } else if (at instanceof MethodInsnNode call && isWatched(call)) {
        watch(code, at, call.owner, SideEffects.ALL_FIELDS);
      } else if (at instanceof MethodInsnNode call && isLasting(call)) {
        code.insertBefore(at, hook("changeJvm", "()V"));
      } else if (at instanceof LineNumberNode line && measures) {
        measure(code, line, coverage.register(source, line.line));
        measures = purpose == Purpose.COVERAGE;
      }
    }
    method.maxStack += 2;
  }

  private static boolean isTest(MethodNode method) {
    return method.instructions.size() > 0
        && method.visibleAnnotations != null
        && method.visibleAnnotations.stream()
            .anyMatch(annotation -> TEST_ANNOTATION.matcher(annotation.desc).matches());
  }

  /** What a class does to its own fields as it is initialized is the same for every test. */
  private boolean isWatched(FieldInsnNode field, ClassNode type, MethodNode method) {
    return purpose == Purpose.COVERAGE
        && (field.getOpcode() == Opcodes.PUTSTATIC || field.getOpcode() == Opcodes.GETSTATIC)
        && !field.owner.startsWith("java/")
        && !(method.name.equals("<clinit>") && field.owner.equals(type.name));
  }

  /** A library is not instrumented, so a static method stands for the fields of its class. */
  private boolean isWatched(MethodInsnNode call) {
    return purpose == Purpose.COVERAGE
        && call.getOpcode() == Opcodes.INVOKESTATIC
        && !call.owner.startsWith("java")
        && !FreshLoader.isShared(call.owner.replaceFirst("/?[^/]*$", "").replace('/', '.'));
  }

  private static void watch(InsnList code, AbstractInsnNode at, String owner, String field) {
    code.insertBefore(at, new LdcInsnNode(Type.getObjectType(owner)));
    code.insertBefore(at, new LdcInsnNode(owner + "." + field));
    code.insertBefore(at, hook("useStatic", "(Ljava/lang/Class;Ljava/lang/String;)V"));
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
    probe.add(hook("line", "(I)V"));
    if (first.getOpcode() == Opcodes.NEW) {
      // Stack map frames refer to a NEW by the label just before it.
      code.insert(first, probe);
    } else {
      code.insertBefore(first, probe);
    }
  }

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, CALLBACKS, name, descriptor);
  }
}
