package dev.edith.runner.junit.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives tests unique names in the form that Maven's {@code -Dtest} takes: {@code a.B#method}. */
public final class TestNames {
  private static final Pattern SEGMENT = Pattern.compile("\\[([^:\\]]*):([^\\]]*)]");
  private static final Pattern JUNIT_4 = Pattern.compile("(.*)\\(([^()]*)\\)", Pattern.DOTALL);
  private static final Pattern PACKAGE = Pattern.compile("(?<=[(, ])(?:[\\w$]+\\.)+");

  private final Map<String, Integer> uses = new HashMap<>();

  /** A name that has been given before, as in another module, gets a number. */
  public String next(String id) {
    String name = of(id);
    int use = uses.merge(name, 1, Integer::sum);
    return use == 1 ? name : name + " (" + use + ")";
  }

  public static String of(String id) {
    if (!id.startsWith("[engine:")) {
      return JUNIT_4.matcher(id).replaceFirst("$2#$1");
    }
    StringBuilder name = new StringBuilder();
    for (Matcher segment = SEGMENT.matcher(id); segment.find(); ) {
      String value = URLDecoder.decode(segment.group(2).replace("+", "%2B"), UTF_8);
      switch (segment.group(1)) {
        case "engine" -> name.setLength(0);
        case "class", "class-template", "runner", "suite" -> name.replace(0, name.length(), value);
        case "nested-class", "nested-class-template" -> name.append('$').append(value);
        case "test" -> name.replace(0, name.length(), of(value));
        default ->
            name.append(
                value.startsWith("#") ? "[" + value.substring(1) + "]" : "#" + method(value));
      }
    }
    return name.toString();
  }

  /** Its parameters' types lose their packages. */
  private static String method(String signature) {
    String plain = signature.replace("()", "").replaceAll("\\[L([\\w$.]+);", "$1[]");
    return PACKAGE.matcher(plain).replaceAll("");
  }
}
