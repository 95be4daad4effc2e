package dev.edith.runner.junit.model;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * What the compilation of other source files can depend on in a class.
 *
 * @param declarations the class without its code; empty if no other file can name it
 * @param inlined the class with only the code that Kotlin copies into its callers
 * @param constants what a compiler copies into the classes that use it, by its name
 */
public record ClassApi(byte[] declarations, byte[] inlined, Map<String, Object> constants) {
  /** The bit of {@code kotlin.Metadata.extraInt} for a class within an inline function. */
  private static final int PUBLIC_ABI = 1 << 7;

  /** {@code bytes} is null for a class that does not exist. */
  public static ClassApi of(byte @Nullable [] bytes) {
    ClassNode type = new ClassNode();
    if (bytes != null) {
      new ClassReader(bytes).accept(type, ClassReader.SKIP_FRAMES);
    }
    if (bytes == null || (type.outerClass != null && !isInInlineFunction(type))) {
      return new ClassApi(new byte[0], new byte[0], Map.of());
    }
    Map<String, Object> constants = new HashMap<>();
    // Kotlin maps the lines of inlined code here.
    if (type.invisibleAnnotations != null) {
      type.invisibleAnnotations.removeIf(each -> each.desc.endsWith("/SourceDebugExtension;"));
    }
    type.sourceDebug = null;
    for (MethodNode method : List.copyOf(type.methods)) {
      boolean isCopied =
          type.outerClass != null
              || (isInline(method) && (method.access & Opcodes.ACC_PRIVATE) == 0);
      method.localVariables = null;
      if (isCopied) {
        Stream.of(method.instructions.toArray())
            .filter(LineNumberNode.class::isInstance)
            .forEach(method.instructions::remove);
      } else if (isSynthetic(method.access) || method.name.equals("<clinit>")) {
        type.methods.remove(method);
      } else {
        method.instructions.clear();
      }
    }
    type.fields.removeIf(field -> isSynthetic(field.access));
    // These also list the classes that the code merely mentions.
    type.innerClasses.removeIf(inner -> !inner.name.equals(type.name));
    type.nestMembers = null;
    for (FieldNode field : type.fields) {
      if (field.value != null && (field.access & Opcodes.ACC_PRIVATE) == 0) {
        constants.put(field.name, field.value);
      }
      field.value = null;
    }
    byte[] inlined = write(type);
    type.methods.forEach(method -> method.instructions.clear());
    return new ClassApi(type.outerClass == null ? write(type) : new byte[0], inlined, constants);
  }

  /** For comparing. javac makes up the names of parameters that it takes from a class file. */
  public static byte[] withoutVariableNames(byte[] bytes) {
    ClassNode type = new ClassNode();
    new ClassReader(bytes).accept(type, 0);
    type.methods.forEach(method -> method.localVariables = null);
    return write(type);
  }

  private static byte[] write(ClassNode type) {
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }

  /** The names of the constants that differ. */
  public Set<String> changedConstants(ClassApi other) {
    Set<String> names = new HashSet<>(constants.keySet());
    names.addAll(other.constants.keySet());
    names.removeIf(name -> Objects.equals(constants.get(name), other.constants.get(name)));
    return names;
  }

  /** Such a function has a variable that is named for it, without the suffixes of its JVM name. */
  public static boolean isInline(MethodNode method) {
    return method.localVariables != null
        && method.localVariables.stream()
            .filter(variable -> variable.name.startsWith("$i$f$"))
            .anyMatch(variable -> stem(variable.name.substring(5)).equals(stem(method.name)));
  }

  private static String stem(String name) {
    return name.replaceFirst("[-$].*", "");
  }

  private static boolean isInInlineFunction(ClassNode type) {
    return type.visibleAnnotations != null
        && type.visibleAnnotations.stream()
            .filter(each -> each.desc.equals("Lkotlin/Metadata;") && each.values.contains("xi"))
            .map(each -> (Integer) each.values.get(each.values.indexOf("xi") + 1))
            .anyMatch(flags -> (flags & PUBLIC_ABI) != 0);
  }

  private static boolean isSynthetic(int access) {
    return (access & Opcodes.ACC_SYNTHETIC) != 0;
  }
}
