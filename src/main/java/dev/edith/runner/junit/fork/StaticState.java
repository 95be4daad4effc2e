package dev.edith.runner.junit.fork;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * The static fields of a class through which one test can influence a later one: those that are not
 * final, and the collections that the class changes. A test that uses one may fail alone with a
 * mutant, and yet pass in its place in the suite.
 */
final class StaticState {
  private static final Pattern CONTAINER =
      Pattern.compile("Ljava/(util/.*|lang/(StringBu\\w+|ThreadLocal));");
  private static final Pattern CHANGE =
      Pattern.compile(
          "(add|put|remove|clear|compute|merge|set|offer|push|pop|poll|append|replace|getAnd"
              + "|compareAnd|increment|decrement|update)\\w*");

  private final String owner;
  private final Set<String> fields = new HashSet<>();

  StaticState(ClassNode type) {
    owner = type.name;
    for (FieldNode field : type.fields) {
      int kind = field.access & (Opcodes.ACC_STATIC | Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC);
      if (kind == Opcodes.ACC_STATIC) {
        fields.add(field.name);
      }
    }
    for (MethodNode method : type.methods) {
      if (!isInitializer(method)) {
        addChangedContainers(method);
      }
    }
  }

  boolean isUsedBy(FieldInsnNode access, MethodNode method) {
    return !isInitializer(method)
        && (access.getOpcode() == Opcodes.PUTSTATIC
            || (access.owner.equals(owner) && fields.contains(access.name)));
  }

  private void addChangedContainers(MethodNode method) {
    Set<FieldInsnNode> loaded = new HashSet<>();
    for (AbstractInsnNode at : method.instructions) {
      if (at instanceof FieldInsnNode field
          && at.getOpcode() == Opcodes.GETSTATIC
          && field.owner.equals(owner)
          && CONTAINER.matcher(field.desc).matches()) {
        loaded.add(field);
      } else if (at instanceof MethodInsnNode call && !loaded.isEmpty()) {
        for (FieldInsnNode field : loaded) {
          if (field.desc.equals("L" + call.owner + ";") && CHANGE.matcher(call.name).matches()) {
            fields.add(field.name);
          }
        }
      }
    }
  }

  private static boolean isInitializer(MethodNode method) {
    return method.name.equals("<clinit>");
  }
}
