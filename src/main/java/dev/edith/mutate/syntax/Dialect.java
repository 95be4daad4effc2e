package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a language spells what the operators write, as its query file says. The defaults suit the
 * family of C. In a template, {@code %s} stands for the text that is replaced.
 */
final class Dialect extends QueryFile {
  /** The two ways to spell a truth value in some place. Both are empty if none can stand there. */
  record Truths(String yes, String no) {
    String of(boolean value) {
      return value ? yes : no;
    }
  }

  /** For each comparison, the one with the other boundary if there is one, then its negation. */
  final Map<String, List<String>> comparisons = new HashMap<>();

  final Map<String, String> arithmetic = new HashMap<>();
  final Map<String, String> logic = pairs(take("logic", "&&/||"));
  final Map<String, String> jumps = pairs(take("jumps", "break/continue"));

  /** Those of {@code function}, {@code Receiver.method} and any {@code .method}. */
  final Map<String, String> opposites = pairs(take("opposites"));

  /** Functions that never return, which count as a throw. */
  final Set<String> throwers = words(take("throwers"));

  final Truths booleans = takeTruths("booleans", new Truths("true", "false"));
  final Map<String, String> truths = pairs(take("truths", booleans.yes + "/" + booleans.no));

  // What stands for a whole condition, for an operand of one, and for that of a loop.
  final Truths forced = takeTruths("forced", booleans);
  final Truths operand = takeTruths("operand", booleans);
  final Truths loop = takeTruths("loop", booleans);

  /** These force a condition that must still be evaluated. */
  final Truths evaluated =
      takeTruths("evaluated", new Truths("(%s) || " + booleans.yes, "(%s) && " + booleans.no));

  /** Conditions that may narrow a type, and so must be evaluated. */
  final Pattern narrowing = Pattern.compile(take("narrowing"));

  /** A statement that is taken out. If this is empty, a lone statement becomes an empty block. */
  final String removed = take("removed");

  /** The same within a {@link Role#TRY}. */
  final String disabled = take("disabled");

  final String noFallback = take("noFallback", "null");

  /** Returns the value {@code %v} in place of a throw. */
  final String insteadOfThrow = take("insteadOfThrow", "return %v;");

  /** Puts the value {@code %v} in place of a returned one. */
  final String returned = take("returned", "%v");

  /** A body that returns {@code %v}. If it leaves its brace open, the old code follows it. */
  final String bodyTemplate = take("bodyTemplate", "{ return %v; }");

  final String emptyBody = take("emptyBody", "{}");
  final String emptyBlock = take("emptyBlock", "{}");

  /** What a body returns whatever its type, or empty if that is the type's plainest value. */
  final String valueOfBody = take("valueOfBody");

  final boolean isC = takeTrait("isC");
  final boolean hasPointers = takeTrait("hasPointers");
  final boolean hasHeredocs = takeTrait("hasHeredocs");
  final boolean overloadsShifts = takeTrait("overloadsShifts");

  /** Whether any variable takes the value of an unknown type. */
  final boolean infersLoosely = takeTrait("infersLoosely");

  /** Whether an assignment is removed, and never given another value. */
  final boolean removesAssignments = takeTrait("removesAssignments");

  /** Whether the compiler refuses unreachable code, or a missing return. */
  final boolean checksFlow = takeTrait("checksFlow");

  /** Whether an assignment to a plain name makes a local variable. */
  final boolean assignmentDeclares = takeTrait("assignmentDeclares");

  /** Whether nothing in a lambda says if it has a result. */
  final boolean hasUntypedLambdas = takeTrait("hasUntypedLambdas");

  /** Whether the grammar may read the angle brackets of type arguments as comparisons. */
  final boolean mistakesGenerics = takeTrait("mistakesGenerics");

  /** The dialects that a {@link Role#REGION} may name. Any other name stands for this one. */
  final Map<String, Dialect> regions = new HashMap<>();

  /** How the values of a tuple type are joined, or empty if the language has no such types. */
  private final String tuple = take("tuple");

  /** The return types whose functions may have an empty body. */
  private final Pattern nothing = Pattern.compile(take("nothing", "void"));

  /**
   * The first pattern that matches a type gives its values. An unknown type is empty. In a value,
   * {@code $0} is the type, and {@code $1} a value of the type in group 1.
   */
  private final Map<Pattern, List<String>> typeValues = new LinkedHashMap<>();

  Dialect(String... files) {
    super(files);
    comparisons.putAll(takeTable("orderings", "< => <=, >=; <= => <, >; > => >=, <=; >= => >, <"));
    comparisons.putAll(takeTable("equalities", "== => !=; != => ==; === => !==; !== => ==="));
    if (!takeTrait("lacksArithmetic")) {
      arithmetic.putAll(pairs("+/- &/| <</>>"));
      arithmetic.putAll(Map.of("*", "/", "/", "*", "%", "*", "//", "*", "^", "&", ">>>", "<<"));
      Map.copyOf(arithmetic).forEach((one, other) -> arithmetic.put(one + "=", other + "="));
    }
    for (String primitives : takeAll("primitives")) {
      String[] types = primitives.split(", ", 3);
      addType(types[0], List.of("false", "true"));
      addType(types[1], List.of("0"));
      addType(types[2], List.of("\"\""));
    }
    takeTable("type").forEach(this::addType);
    words(take("regions")).forEach(name -> regions.put(name, new Dialect(name)));
    requireAllTaken();
  }

  private void addType(String pattern, List<String> values) {
    typeValues.put(Pattern.compile(pattern, Pattern.DOTALL), values);
  }

  private Truths takeTruths(String key, Truths usual) {
    String[] both = take(key, usual.yes + ", " + usual.no).split(", ", 2);
    return new Truths(both[0], both[both.length - 1]);
  }

  /** Rows such as {@code a => b, c} and {@code d}, on lines of their own or between semicolons. */
  private Map<String, List<String>> takeTable(String key, String... defaults) {
    Map<String, List<String>> table = new LinkedHashMap<>();
    for (String line : takeAll(key, defaults)) {
      for (String row : line.split("; ", -1)) {
        List<String> cells = List.of(row.split(" => |, "));
        table.put(cells.get(0), cells.subList(1, cells.size()));
      }
    }
    return table;
  }

  boolean returnsNothing(String type) {
    return nothing.matcher(type).matches();
  }

  /** Plain values of a type, the plainest first; none if the type has none that is sure to fit. */
  List<String> valuesOf(String type) {
    if (!tuple.isEmpty() && type.length() > 2 && type.startsWith("(") && type.endsWith(")")) {
      List<List<String>> values =
          arguments(type.substring(1, type.length() - 1)).stream().map(this::valuesOf).toList();
      if (values.contains(List.of())) {
        return List.of();
      }
      String items = values.stream().map(each -> each.get(0)).collect(Collectors.joining(", "));
      return List.of(tuple.replace("%s", items));
    }
    for (Map.Entry<Pattern, List<String>> row : typeValues.entrySet()) {
      Matcher matcher = row.getKey().matcher(type);
      if (matcher.matches()) {
        return row.getValue().stream().flatMap(value -> expand(value, matcher)).toList();
      }
    }
    return List.of();
  }

  private Stream<String> expand(String value, Matcher type) {
    if (!value.contains("$1")) {
      return Stream.of(value.replace("$0", type.group()));
    }
    return valuesOf(arguments(type.group(1)).get(0)).stream()
        .map(inner -> value.replace("$1", inner));
  }

  /** Splits at the commas outside brackets. */
  private static List<String> arguments(String list) {
    List<String> arguments = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < list.length(); i++) {
      char c = list.charAt(i);
      depth += "([{<".indexOf(c) >= 0 ? 1 : ")]}>".indexOf(c) >= 0 ? -1 : 0;
      if (c == ',' && depth == 0) {
        arguments.add(list.substring(start, i).strip());
        start = i + 1;
      }
    }
    arguments.add(list.substring(start).strip());
    return arguments;
  }

  static Set<String> words(String separatedBySpaces) {
    return separatedBySpaces.isEmpty() ? Set.of() : Set.of(separatedBySpaces.split(" "));
  }

  /** Reads pairs such as {@code any/all Math.min/max}. A receiver holds for both of a pair. */
  private static Map<String, String> pairs(String separatedBySpaces) {
    Map<String, String> swaps = new HashMap<>();
    for (String pair : words(separatedBySpaces)) {
      String receiver = pair.substring(0, pair.indexOf('.') + 1);
      String one = pair.substring(receiver.length(), pair.indexOf('/'));
      String other = pair.substring(pair.indexOf('/') + 1);
      swaps.put(receiver + one, other);
      swaps.put(receiver + other, one);
    }
    return swaps;
  }
}
