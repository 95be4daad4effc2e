package dev.edith.runner.junit.model;

import java.util.List;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/** Recognises the code that Kotlin copies into its callers. */
public final class KotlinInlining {
  /** The bit of {@code kotlin.Metadata.extraInt} for a class within an inline function. */
  private static final int PUBLIC_ABI = 1 << 7;

  private KotlinInlining() {}

  /** Such a function has a variable that is named for it, without the suffixes of its JVM name. */
  public static boolean isInline(MethodNode method) {
    return method.localVariables != null
        && method.localVariables.stream()
            .anyMatch(
                it ->
                    it.name.startsWith("$i$f$")
                        && stem(it.name.substring(5)).equals(stem(method.name)));
  }

  /** Whether an anonymous class is part of an inline function. */
  public static boolean isCopied(ClassNode type) {
    return type.visibleAnnotations != null
        && type.visibleAnnotations.stream()
            .filter(each -> each.desc.equals("Lkotlin/Metadata;") && each.values.contains("xi"))
            .map(each -> each.values)
            .anyMatch(
                (List<Object> all) -> ((Integer) all.get(all.indexOf("xi") + 1) & PUBLIC_ABI) != 0);
  }

  private static String stem(String name) {
    return name.replaceFirst("[-$].*", "");
  }
}
