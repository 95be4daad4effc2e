package dev.edith.mutate.syntax;

import static dev.edith.mutate.syntax.Dialect.pairs;
import static dev.edith.mutate.syntax.Dialect.words;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The rows of data for each language. */
final class Dialects {
  private static final String EMPTY = "\"\"";
  private static final String C_NUMBERS =
      "((un)?signed|short|long|int|char|float|double|const| |(std::)?(s?size_t|u?int\\d+_t))+";
  private static final String C_LIBRARY =
      "floor/ceil floorf/ceilf fmin/fmax toupper/tolower strchr/strrchr";
  private static final String JVM_LIBRARY =
      "Math.min/max Math.floor/ceil .startsWith/endsWith .toUpperCase/toLowerCase .indexOf/lastIndexOf";

  private Dialects() {}

  static Dialect of(Language language) {
    Dialect d = new Dialect();
    switch (language) {
      case C -> c(d);
      case CPP -> cpp(d);
      case CSHARP -> csharp(d);
      case GO -> go(d);
      case JAVA -> java(d);
      case JAVASCRIPT -> javascript(d);
      case KOTLIN -> kotlin(d);
      case PHP -> php(d);
      case PYTHON -> python(d);
      case RUBY -> ruby(d);
      case RUST -> rust(d);
      case SCALA -> scala(d);
      case SHELL -> shell(d);
      case SWIFT -> swift(d);
      case TYPESCRIPT, TSX -> typescript(d);
    }
    return d;
  }

  private static void c(Dialect d) {
    d.isC = true;
    d.spellTruth("1", "0");
    d.truths = pairs("true/false TRUE/FALSE");
    d.library = pairs(C_LIBRARY);
    d.throwers = words("abort exit longjmp");
    d.hasPointers = true;
    d.type("bool|_Bool", "0", "1");
    d.type(C_NUMBERS + "|.*\\*", "0");
    d.type("|.*\\]|va_list");
    // A compound literal suits a struct as well as a number under another name.
    d.type("[\\w ]+", "($0){0}");
  }

  private static void cpp(Dialect d) {
    d.library =
        pairs(
            C_LIBRARY
                + " std.min/max std.floor/ceil std.any_of/all_of std.min_element/max_element"
                + " std.lower_bound/upper_bound .starts_with/ends_with .front/back");
    d.throwers = words("abort exit");
    d.hasPointers = true;
    d.overloadsShifts = true;
    d.type("bool", "false", "true");
    d.type(C_NUMBERS, "0");
    d.type("|auto.*|decltype.*|.*[&\\]]");
    d.type(".*\\*", "nullptr");
    d.type(".*", "{}");
  }

  private static void csharp(Dialect d) {
    d.library =
        pairs(
            "Math.Min/Max MathF.Min/Max Math.Floor/Ceiling .StartsWith/EndsWith .ToUpper/ToLower"
                + " .ToUpperInvariant/ToLowerInvariant .TrimStart/TrimEnd .IndexOf/LastIndexOf"
                + " .First/Last .FirstOrDefault/LastOrDefault .Skip/Take .Min/Max .Any/All"
                + " .OrderBy/OrderByDescending");
    d.checksFlow = true;
    d.noFallback = "default";
    d.nothing("void|Task|ValueTask");
    d.type("bool", "false", "true");
    d.type("s?byte|u?(short|int|long)|float|double|decimal", "0");
    d.type("[sS]tring", EMPTY);
    d.type("|var|ref .*");
    d.type(".*", "default");
  }

  /** Go refuses an unused variable or import, so the old text stays. */
  private static void go(Dialect d) {
    d.library =
        pairs(
            "min/max math.Min/Max math.Floor/Ceil slices.Min/Max .HasPrefix/HasSuffix"
                + " .ToUpper/ToLower .TrimLeft/TrimRight .TrimPrefix/TrimSuffix .Before/After"
                + " strings.Index/LastIndex");
    d.throwers = words("panic Exit");
    d.checksFlow = true;
    d.forcedTrue = "true || %s";
    d.forcedFalse = "false && (%s)";
    d.loopFalse = d.forcedFalse;
    d.trueOperand = "(true || %s)";
    d.falseOperand = "(false && %s)";
    d.removed = "if false { %s }";
    d.insteadOfThrow = "return %v; %s";
    d.returned = "%v; return %s";
    d.bodyTemplate = "{ return %v;";
    d.emptyBody = "{ return;";
    d.emptyBlock = "{ if false %s }";
    d.replacesAssigned = false;
    d.tuple = "%s";
    d.nothing("");
    d.type("");
    d.type("(?!chan |func)\\w+ (.+)", "$1");
    d.type("bool", "false", "true");
    d.type("u?int(\\d*|ptr)|float\\d+|byte|rune", "0");
    d.type("string", EMPTY);
    d.type("error|any|(\\*|\\[\\]|map\\[|func|chan |<-|interface).*", "nil");
    d.type(".*", "*new($0)");
  }

  private static void java(Dialect d) {
    d.library =
        pairs(
            JVM_LIBRARY
                + " Integer.min/max Long.min/max Double.min/max Collections.min/max"
                + " .anyMatch/allMatch .stripLeading/stripTrailing .isBefore/isAfter"
                + " .addFirst/addLast .getFirst/getLast .takeWhile/dropWhile");
    d.checksFlow = true;
    // After while (false), javac finds the body unreachable.
    d.loopFalse = "false && (%s)";
    d.hasUntypedLambdas = true;
    d.disabled = "if (false) %s";
    d.type("boolean|Boolean", "false", "true");
    d.type("byte|short|int|long|float|double|char|Integer", "0");
    d.type("String", EMPTY);
    d.type("(List|Collection|Iterable)<.*>", "java.util.Collections.emptyList()");
    d.type("Set<.*>", "java.util.Collections.emptySet()");
    d.type("Map<.*>", "java.util.Collections.emptyMap()");
    d.type("Optional<.*>", "Optional.empty()");
    d.type("|var");
    d.type(".*", "null");
  }

  private static void javascript(Dialect d) {
    ecmascript(d);
    d.noFallback = "undefined";
    d.nothing("");
    d.type(".*", "null");
  }

  private static void typescript(Dialect d) {
    ecmascript(d);
    d.noFallback = "undefined!";
    d.valueOfBody = "undefined as any";
    // TypeScript narrows no type in what true and false make unreachable, but ignores 1 and 0.
    d.forcedTrue = "1";
    d.forcedFalse = "0";
    d.trueAfter = "(%s) || 1";
    d.falseAfter = "(%s) && 0";
    d.narrowing =
        Pattern.compile(
            "(?s)!?[\\w$.?]+|.*(\\b(null|undefined|typeof|instanceof|in|is[A-Z]\\w*)\\b|=== [\"'A-Z]).*");

    d.nothing("void|undefined|any|Promise<void>|asserts .*");
    d.type("boolean|\\w+ is .*", "false", "true");
    d.type("number", "0");
    d.type("string", EMPTY);
    d.type("[\\w.]+\\[\\]", "[]");
    d.type("never");
    d.type(".*", "null as any");
  }

  private static void ecmascript(Dialect d) {
    d.library =
        pairs(
            JVM_LIBRARY
                + " .some/every .trimStart/trimEnd .padStart/padEnd .shift/pop"
                + " .toLocaleUpperCase/toLocaleLowerCase");
    d.infersLoosely = true;
  }

  private static void kotlin(Dialect d) {
    d.library =
        pairs(
            JVM_LIBRARY
                + " minOf/maxOf .any/all .first/last .firstOrNull/lastOrNull .take/drop"
                + " .uppercase/lowercase .trimStart/trimEnd .filter/filterNot .isEmpty/isNotEmpty"
                + " .minOrNull/maxOrNull .coerceAtLeast/coerceAtMost");
    d.throwers = words("error");
    d.checksFlow = true;
    d.removed = "Unit";
    d.noFallback = "null!!";
    d.insteadOfThrow = "return %v";
    d.bodyTemplate = "{ return %v }";
    d.nothing("|Unit");
    d.type(".*\\?", "null");
    d.type("Boolean", "false", "true");
    d.type("Byte|Short|Int|Long", "0");
    d.type("Double", "0.0");
    d.type("String", EMPTY);
    d.type("(List|Collection|Iterable)<.*>", "emptyList()");
    d.type("Set<.*>", "emptySet()");
    d.type("Map<.*>", "emptyMap()");
  }

  private static void php(Dialect d) {
    d.logic = pairs("&&/|| and/or");
    d.truths = pairs("true/false TRUE/FALSE");
    d.library =
        pairs(
            "min/max floor/ceil str_starts_with/str_ends_with strtoupper/strtolower ltrim/rtrim"
                + " strpos/strrpos array_shift/array_pop array_any/array_all sort/rsort");
    d.infersLoosely = true;
    d.assignmentDeclares = true;
    d.nothing("|void");
    d.type("bool", "false", "true");
    d.type("int|float", "0");
    d.type("string", EMPTY);
    d.type("array|iterable", "[]");
    d.type("|mixed|\\?.*|.*\\bnull\\b.*", "null");
  }

  private static void python(Dialect d) {
    d.spellTruth("True", "False");
    d.logic = pairs("and/or");
    d.comparisons.putAll(Map.of("is", List.of("is not"), "in", List.of("not in")));
    d.library =
        pairs(
            "min/max any/all np.min/max numpy.min/max math.floor/ceil .startswith/endswith"
                + " .upper/lower .lstrip/rstrip .ljust/rjust .find/rfind .partition/rpartition"
                + " .removeprefix/removesuffix");
    d.infersLoosely = true;
    d.assignmentDeclares = true;
    d.trueAfter = "(%s) or True";
    d.falseAfter = "(%s) and False";
    d.removed = "pass";
    d.insteadOfThrow = "return %v";
    d.bodyTemplate = "return %v";
    d.emptyBody = "pass";
    d.emptyBlock = "pass";
    d.nothing(".*");
    d.type("bool", "False", "True");
    d.type(".*", "None");
  }

  private static void ruby(Dialect d) {
    d.logic = pairs("&&/|| and/or");
    d.jumps = pairs("break/next");
    d.comparisons.remove("===");
    d.compare("=~ !~", "!~ =~");
    d.library =
        pairs(
            ".min/max .min_by/max_by .any?/all? .start_with?/end_with? .floor/ceil .upcase/downcase"
                + " .lstrip/rstrip .first/last .select/reject .even?/odd?");
    d.throwers = words("raise fail");
    d.infersLoosely = true;
    d.hasHeredocs = true;
    d.overloadsShifts = true;
    d.assignmentDeclares = true;
    d.removed = "nil";
    d.bodyTemplate = "%v";
    d.emptyBody = "nil";
    d.emptyBlock = "nil";
    d.nothing("");
    d.type(".*", "nil");
  }

  /** Rust infers types from their use, so a removed statement stays in the text. */
  private static void rust(Dialect d) {
    d.library =
        pairs(
            ".min/max .any/all .starts_with/ends_with .floor/ceil .to_uppercase/to_lowercase"
                + " .trim_start/trim_end .first/last .is_some/is_none .is_ok/is_err"
                + " .checked_add/checked_sub .saturating_add/saturating_sub");
    d.throwers = words("panic bail");
    d.checksFlow = true;
    d.trueAfter = "";
    d.falseAfter = "";
    d.removed = "if false { %s }";
    d.bodyTemplate = "{ %v }";
    d.emptyBlock = "{ if false %s }";
    d.tuple = "(%s)";
    d.nothing("|\\(\\)");
    d.type("\\(\\)", "()");
    d.type("bool", "false", "true");
    d.type("[iu](\\d+|size)", "0");
    d.type("f32|f64", "0.0");
    d.type("String", "String::new()");
    d.type("&('\\w+ )?str", EMPTY);
    d.type("&('\\w+ )?\\[[^;]*\\]", "&[]");
    d.type("Option<.*>", "None");
    d.type("Vec<.*>", "Vec::new()");
    d.type("(Hash|BTree)(Map|Set)<.*>", "Default::default()");
    d.type("(std::)?fmt::Result", "Ok(())");
    d.type("(?:\\w+::)*Result<(.*)>", "Ok($1)");
  }

  private static void scala(Dialect d) {
    d.library =
        pairs(
            JVM_LIBRARY
                + " math.min/max math.floor/ceil .exists/forall .take/drop .takeRight/dropRight"
                + " .takeWhile/dropWhile .filter/filterNot");
    d.removed = "()";
    d.insteadOfThrow = "%v";
    d.bodyTemplate = "{ %v }";
    d.tuple = "(%s)";
    d.nothing("Unit");
    d.type("Boolean", "false", "true");
    d.type("Byte|Short|Int|Long|Float|Double", "0");
    d.type("String", EMPTY);
    d.type("Option\\[.*\\]", "None");
    d.type("(List|Seq)\\[.*\\]", "Nil");
    d.type("|Char|Nothing|[A-Z]\\d?|.*=>.*");
    d.type(".*", "null");
  }

  private static void shell(Dialect d) {
    d.library = pairs("head/tail");
    d.throwers = words("exit die");
    d.infersLoosely = true;
    d.hasHeredocs = true;
    d.trueAfter = "";
    d.falseAfter = "";
    d.removed = ":";
    d.emptyBody = "{ :; }";
    d.emptyBlock = "do :; done";
    d.nothing("");
    d.type(".*", EMPTY);
    d.regions = Map.of("shell", d, "shell-test", new Dialect(), "shell-arithmetic", new Dialect());
    d.region("shell-arithmetic").spellTruth("1", "0");
    shellTest(d.region("shell-test"));
  }

  /** Between the brackets of a test, where any word is true, even "false". */
  private static void shellTest(Dialect d) {
    d.trueOperand = "-n x";
    d.falseOperand = "-z x";
    d.arithmetic.clear();
    d.comparisons.clear();
    d.compare("-lt -le -ge", "-le -lt -gt", "-gt -ge -le", "-ge -gt -lt", "-eq -ne", "-ne -eq");
    d.compare("= !=", "== !=", "!= =", "-z -n", "-n -z");
  }

  private static void swift(Dialect d) {
    d.library =
        pairs(
            "min/max floor/ceil .min/max .hasPrefix/hasSuffix .uppercased/lowercased .prefix/suffix"
                + " .dropFirst/dropLast .removeFirst/removeLast .firstIndex/lastIndex");
    d.throwers = words("fatalError preconditionFailure");
    d.checksFlow = true;
    d.trueAfter = "";
    d.falseAfter = "";
    d.mistakesGenerics = true;
    d.removed = "_ = ()";
    d.emptyBlock = d.removed;
    d.noFallback = "{ fatalError() }()";
    d.insteadOfThrow = "return %v";
    d.bodyTemplate = "{ return %v }";
    d.nothing("|Void|\\(\\)");
    d.type(".*->.*");
    d.type(".*\\?", "nil");
    d.type("Bool", "false", "true");
    d.type("U?Int\\d*|Double|Float|CGFloat", "0");
    d.type("String", EMPTY);
    d.type("\\[[\\w.]+ ?:.*\\]", "[:]");
    d.type("\\[.*\\]|Set<.*>", "[]");
  }
}
