package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a language spells what the operators write. The defaults suit the family of C, and {@link
 * Dialects} overrides them. In a template, {@code %s} stands for the text that is replaced.
 */
final class Dialect {
  /** Values for the types that a pattern matches. {@code $1} is a value of the type in group 1. */
  private record TypeValues(Pattern type, List<String> values) {}

  /** The two ways to spell a truth value in some place. One is empty if nothing can stand there. */
  record Truths(String yes, String no) {
    static final Truths NONE = new Truths("", "");

    String of(boolean value) {
      return value ? yes : no;
    }
  }

  /** For each comparison, the one with the other boundary if there is one, then its negation. */
  final Map<String, List<String>> comparisons = new HashMap<>();

  final Map<String, String> arithmetic = new HashMap<>();
  Map<String, String> logic = pairs("&&/||");
  Map<String, String> truths = pairs("true/false");
  Map<String, String> jumps = pairs("break/continue");

  /** The opposites of {@code function}, {@code Receiver.method} and any {@code .method}. */
  final Map<String, String> library = new HashMap<>();

  /** Functions that never return, which count as a throw. */
  Set<String> throwers = Set.of();

  Truths booleans = new Truths("true", "false");

  // What stands for a whole condition, for an operand of one, and for that of a loop.
  Truths forced = booleans;
  Truths operand = booleans;
  Truths loop = booleans;

  /** These force a condition that must still be evaluated. */
  Truths evaluated = new Truths("(%s) || true", "(%s) && false");

  /** Conditions that may narrow a type, and so must be evaluated. */
  @Nullable Pattern narrowing;

  /** A statement that is taken out. If this is empty, a lone statement becomes an empty block. */
  String removed = "";

  /** The same within a {@link Role#TRY}. */
  String disabled = "";

  String noFallback = "null";

  /** Returns the value {@code %v} in place of a throw. */
  String insteadOfThrow = "return %v;";

  /** Puts the value {@code %v} in place of a returned one. */
  String returned = "%v";

  /** A body that returns {@code %v}. If it leaves its brace open, the old code follows it. */
  String bodyTemplate = "{ return %v; }";

  String emptyBody = "{}";
  String emptyBlock = "{}";

  /** What a body returns whatever its type, or empty if that is the type's plainest value. */
  String valueOfBody = "";

  /** Whether any variable takes the value of an unknown type. */
  boolean infersLoosely;

  /** If not, an assignment is removed instead. */
  boolean replacesAssigned = true;

  /** Whether the compiler refuses unreachable code, or a missing return. */
  boolean checksFlow;

  /** Whether an assignment to a plain name makes a local variable. */
  boolean assignmentDeclares;

  /** Whether nothing in a lambda says if it has a result. */
  boolean hasUntypedLambdas;

  boolean isC;
  boolean hasPointers;
  boolean hasHeredocs;
  boolean overloadsShifts;

  /** Whether the grammar may read the angle brackets of type arguments as comparisons. */
  boolean mistakesGenerics;

  /** How the values of a tuple type are joined, or empty if the language has no such types. */
  String tuple = "";

  /** The dialects that a {@link Role#REGION} may name. */
  Map<String, Dialect> regions = Map.of();

  private Pattern nothing = Pattern.compile("void");
  private final List<TypeValues> typeValues = new ArrayList<>();

  Dialect() {
    compare("< <= >=", "<= < >", "> >= <=", ">= > <", "== !=", "!= ==", "=== !==", "!== ===");
    arithmetic.putAll(pairs("+/- &/| <</>>"));
    arithmetic.putAll(Map.of("*", "/", "/", "*", "%", "*", "//", "*", "^", "&", ">>>", "<<"));
    Map.copyOf(arithmetic).forEach((one, other) -> arithmetic.put(one + "=", other + "="));
  }

  /** Each row is a comparison and then what it becomes, separated by spaces. */
  void compare(String... rows) {
    for (String row : rows) {
      List<String> words = List.of(row.split(" "));
      comparisons.put(words.get(0), words.subList(1, words.size()));
    }
  }

  void spellTruth(String yes, String no) {
    truths = pairs(yes + "/" + no);
    booleans = new Truths(yes, no);
    forced = booleans;
    operand = booleans;
    loop = booleans;
    evaluated = new Truths("(%s) || " + yes, "(%s) && " + no);
  }

  void opposites(String pairs) {
    library.putAll(pairs(pairs));
  }

  /** Adds the rows of the types that have the values false and true, 0 and the empty string. */
  void primitives(String truth, String number, String text) {
    type(truth, "false", "true");
    type(number, "0");
    type(text, "\"\"");
  }

  /** Adds values for the types that no earlier row matches. An unknown type is empty. */
  void type(String pattern, String... values) {
    typeValues.add(new TypeValues(Pattern.compile(pattern, Pattern.DOTALL), List.of(values)));
  }

  /** Sets the return types whose functions may have an empty body. */
  void nothing(String pattern) {
    nothing = Pattern.compile(pattern);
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
    for (TypeValues row : typeValues) {
      Matcher matcher = row.type().matcher(type);
      if (matcher.matches()) {
        return row.values().stream().flatMap(value -> expand(value, matcher)).toList();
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
    return Set.of(separatedBySpaces.split(" "));
  }

  /** Reads pairs such as {@code any/all Math.min/max}. A receiver holds for both of a pair. */
  static Map<String, String> pairs(String separatedBySpaces) {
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
