package dev.edith.mutate.syntax;

import static dev.edith.mutate.syntax.Dialect.pairs;
import static dev.edith.mutate.syntax.Dialect.words;

import dev.edith.mutate.syntax.Dialect.Truths;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Where each language departs from the defaults of a {@link Dialect}. */
final class Dialects {
  private static final String C_NUMBERS =
      "((un)?signed|short|long|int|char|float|double|const| |(std::)?(s?size_t|u?int\\d+_t))+";
  private static final String C_LIBRARY =
      "floor/ceil floorf/ceilf fmin/fmax toupper/tolower strchr/strrchr";
  private static final String JVM_LIBRARY =
      "Math.min/max Math.floor/ceil .startsWith/endsWith .toUpperCase/toLowerCase .indexOf/lastIndexOf";

  private Dialects() {}

  static void c(Dialect d) {
    d.isC = true;
    d.spellTruth("1", "0");
    d.truths = pairs("true/false TRUE/FALSE");
    d.opposites(C_LIBRARY);
    d.throwers = words("abort exit longjmp");
    d.hasPointers = true;
    d.type("bool|_Bool", "0", "1");
    d.type(C_NUMBERS + "|.*\\*", "0");
    d.type("|.*\\]|va_list");
    // A compound literal suits a struct as well as a number under another name.
    d.type("[\\w ]+", "($0){0}");
  }

  static void cpp(Dialect d) {
    d.opposites(C_LIBRARY);
    d.opposites("std.min/max std.floor/ceil std.any_of/all_of std.min_element/max_element");
    d.opposites("std.lower_bound/upper_bound .starts_with/ends_with .front/back");
    d.throwers = words("abort exit");
    d.hasPointers = true;
    d.overloadsShifts = true;
    d.type("bool", "false", "true");
    d.type(C_NUMBERS, "0");
    d.type("|auto.*|decltype.*|.*[&\\]]");
    d.type(".*\\*", "nullptr");
    d.type(".*", "{}");
  }

  static void csharp(Dialect d) {
    d.opposites("Math.Min/Max MathF.Min/Max Math.Floor/Ceiling .StartsWith/EndsWith");
    d.opposites(".ToUpper/ToLower .ToUpperInvariant/ToLowerInvariant .TrimStart/TrimEnd");
    d.opposites(".IndexOf/LastIndexOf .First/Last .FirstOrDefault/LastOrDefault .Skip/Take");
    d.opposites(".Min/Max .Any/All .OrderBy/OrderByDescending");
    d.checksFlow = true;
    d.noFallback = "default";
    d.nothing("void|Task|ValueTask");
    d.primitives("bool", "s?byte|u?(short|int|long)|float|double|decimal", "[sS]tring");
    d.type("|var|ref .*");
    d.type(".*", "default");
  }

  /** Go refuses an unused variable or import, so the old text stays. */
  static void go(Dialect d) {
    d.opposites("min/max math.Min/Max math.Floor/Ceil slices.Min/Max .HasPrefix/HasSuffix");
    d.opposites(".ToUpper/ToLower .TrimLeft/TrimRight .TrimPrefix/TrimSuffix .Before/After");
    d.opposites("strings.Index/LastIndex");
    d.throwers = words("panic Exit");
    d.checksFlow = true;
    d.forced = new Truths("true || %s", "false && (%s)");
    d.loop = d.forced;
    d.operand = new Truths("(true || %s)", "(false && %s)");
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
    d.primitives("bool", "u?int(\\d*|ptr)|float\\d+|byte|rune", "string");
    d.type("error|any|(\\*|\\[\\]|map\\[|func|chan |<-|interface).*", "nil");
    d.type(".*", "*new($0)");
  }

  static void java(Dialect d) {
    d.opposites(JVM_LIBRARY);
    d.opposites("Integer.min/max Long.min/max Double.min/max Collections.min/max");
    d.opposites(".anyMatch/allMatch .stripLeading/stripTrailing .isBefore/isAfter");
    d.opposites(".addFirst/addLast .getFirst/getLast .takeWhile/dropWhile");
    d.checksFlow = true;
    // After while (false), javac finds the body unreachable.
    d.loop = new Truths("true", "false && (%s)");
    d.hasUntypedLambdas = true;
    d.disabled = "if (false) %s";
    d.primitives("boolean|Boolean", "byte|short|int|long|float|double|char|Integer", "String");
    d.type("(List|Collection|Iterable)<.*>", "java.util.Collections.emptyList()");
    d.type("Set<.*>", "java.util.Collections.emptySet()");
    d.type("Map<.*>", "java.util.Collections.emptyMap()");
    d.type("Optional<.*>", "Optional.empty()");
    d.type("|var");
    d.type(".*", "null");
  }

  static void javascript(Dialect d) {
    ecmascript(d);
    d.noFallback = "undefined";
    d.nothing("");
    d.type(".*", "null");
  }

  static void typescript(Dialect d) {
    ecmascript(d);
    d.noFallback = "undefined!";
    d.valueOfBody = "undefined as any";
    // TypeScript narrows no type in what true and false make unreachable, but ignores 1 and 0.
    d.forced = new Truths("1", "0");
    d.evaluated = new Truths("(%s) || 1", "(%s) && 0");
    d.narrowing =
        Pattern.compile(
            "(?s)!?[\\w$.?]+|.*(\\b(null|undefined|typeof|instanceof|in|is[A-Z]\\w*)\\b|=== [\"'A-Z]).*");

    d.nothing("void|undefined|any|Promise<void>|asserts .*");
    d.primitives("boolean|\\w+ is .*", "number", "string");
    d.type("[\\w.]+\\[\\]", "[]");
    d.type("never");
    d.type(".*", "null as any");
  }

  private static void ecmascript(Dialect d) {
    d.opposites(JVM_LIBRARY);
    d.opposites(".some/every .trimStart/trimEnd .padStart/padEnd .shift/pop");
    d.opposites(".toLocaleUpperCase/toLocaleLowerCase");
    d.infersLoosely = true;
  }

  static void kotlin(Dialect d) {
    d.opposites(JVM_LIBRARY);
    d.opposites("minOf/maxOf .any/all .first/last .firstOrNull/lastOrNull .take/drop");
    d.opposites(".uppercase/lowercase .trimStart/trimEnd .filter/filterNot .isEmpty/isNotEmpty");
    d.opposites(".minOrNull/maxOrNull .coerceAtLeast/coerceAtMost");
    d.throwers = words("error");
    d.checksFlow = true;
    d.removed = "Unit";
    d.noFallback = "null!!";
    d.insteadOfThrow = "return %v";
    d.bodyTemplate = "{ return %v }";
    d.nothing("|Unit");
    d.type(".*\\?", "null");
    d.primitives("Boolean", "Byte|Short|Int|Long", "String");
    d.type("Double", "0.0");
    d.type("(List|Collection|Iterable)<.*>", "emptyList()");
    d.type("Set<.*>", "emptySet()");
    d.type("Map<.*>", "emptyMap()");
  }

  static void php(Dialect d) {
    d.logic = pairs("&&/|| and/or");
    d.truths = pairs("true/false TRUE/FALSE");
    d.opposites("min/max floor/ceil str_starts_with/str_ends_with strtoupper/strtolower");
    d.opposites("ltrim/rtrim strpos/strrpos array_shift/array_pop array_any/array_all sort/rsort");
    d.infersLoosely = true;
    d.assignmentDeclares = true;
    d.nothing("|void");
    d.primitives("bool", "int|float", "string");
    d.type("array|iterable", "[]");
    d.type("|mixed|\\?.*|.*\\bnull\\b.*", "null");
  }

  static void python(Dialect d) {
    d.spellTruth("True", "False");
    d.logic = pairs("and/or");
    d.comparisons.putAll(Map.of("is", List.of("is not"), "in", List.of("not in")));
    d.opposites("min/max any/all np.min/max numpy.min/max math.floor/ceil .startswith/endswith");
    d.opposites(".upper/lower .lstrip/rstrip .ljust/rjust .find/rfind .partition/rpartition");
    d.opposites(".removeprefix/removesuffix");
    d.infersLoosely = true;
    d.assignmentDeclares = true;
    d.evaluated = new Truths("(%s) or True", "(%s) and False");
    d.removed = "pass";
    d.insteadOfThrow = "return %v";
    d.bodyTemplate = "return %v";
    d.emptyBody = "pass";
    d.emptyBlock = "pass";
    d.nothing(".*");
    d.type("bool", "False", "True");
    d.type(".*", "None");
  }

  static void ruby(Dialect d) {
    d.logic = pairs("&&/|| and/or");
    d.jumps = pairs("break/next");
    d.comparisons.remove("===");
    d.compare("=~ !~", "!~ =~");
    d.opposites(".min/max .min_by/max_by .any?/all? .start_with?/end_with? .floor/ceil");
    d.opposites(".upcase/downcase .lstrip/rstrip .first/last .select/reject .even?/odd?");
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
  static void rust(Dialect d) {
    d.opposites(".min/max .any/all .starts_with/ends_with .floor/ceil .to_uppercase/to_lowercase");
    d.opposites(".trim_start/trim_end .first/last .is_some/is_none .is_ok/is_err");
    d.opposites(".checked_add/checked_sub .saturating_add/saturating_sub");
    d.throwers = words("panic bail");
    d.checksFlow = true;
    d.evaluated = Truths.NONE;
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
    d.type("&('\\w+ )?str", "\"\"");
    d.type("&('\\w+ )?\\[[^;]*\\]", "&[]");
    d.type("Option<.*>", "None");
    d.type("Vec<.*>", "Vec::new()");
    d.type("(Hash|BTree)(Map|Set)<.*>", "Default::default()");
    d.type("(std::)?fmt::Result", "Ok(())");
    d.type("(?:\\w+::)*Result<(.*)>", "Ok($1)");
  }

  static void scala(Dialect d) {
    d.opposites(JVM_LIBRARY);
    d.opposites("math.min/max math.floor/ceil .exists/forall .take/drop .takeRight/dropRight");
    d.opposites(".takeWhile/dropWhile .filter/filterNot");
    d.removed = "()";
    d.insteadOfThrow = "%v";
    d.bodyTemplate = "{ %v }";
    d.tuple = "(%s)";
    d.nothing("Unit");
    d.primitives("Boolean", "Byte|Short|Int|Long|Float|Double", "String");
    d.type("Option\\[.*\\]", "None");
    d.type("(List|Seq)\\[.*\\]", "Nil");
    d.type("|Char|Nothing|[A-Z]\\d?|.*=>.*");
    d.type(".*", "null");
  }

  static void shell(Dialect d) {
    d.opposites("head/tail");
    d.throwers = words("exit die");
    d.infersLoosely = true;
    d.hasHeredocs = true;
    d.evaluated = Truths.NONE;
    d.removed = ":";
    d.emptyBody = "{ :; }";
    d.emptyBlock = "do :; done";
    d.nothing("");
    d.type(".*", "\"\"");
    Dialect sums = new Dialect();
    sums.spellTruth("1", "0");
    d.regions =
        Map.of("shell", d, "shell-test", shellTest(new Dialect()), "shell-arithmetic", sums);
  }

  /** Between the brackets of a test, where any word is true, even "false". */
  private static Dialect shellTest(Dialect d) {
    d.operand = new Truths("-n x", "-z x");
    d.arithmetic.clear();
    d.comparisons.clear();
    d.compare("-lt -le -ge", "-le -lt -gt", "-gt -ge -le", "-ge -gt -lt", "-eq -ne", "-ne -eq");
    d.compare("= !=", "== !=", "!= =", "-z -n", "-n -z");
    return d;
  }

  static void swift(Dialect d) {
    d.opposites("min/max floor/ceil .min/max .hasPrefix/hasSuffix .uppercased/lowercased");
    d.opposites(".prefix/suffix .dropFirst/dropLast .removeFirst/removeLast .firstIndex/lastIndex");
    d.throwers = words("fatalError preconditionFailure");
    d.checksFlow = true;
    d.evaluated = Truths.NONE;
    d.mistakesGenerics = true;
    d.removed = "_ = ()";
    d.emptyBlock = d.removed;
    d.noFallback = "{ fatalError() }()";
    d.insteadOfThrow = "return %v";
    d.bodyTemplate = "{ return %v }";
    d.nothing("|Void|\\(\\)");
    d.type(".*->.*");
    d.type(".*\\?", "nil");
    d.primitives("Bool", "U?Int\\d*|Double|Float|CGFloat", "String");
    d.type("\\[[\\w.]+ ?:.*\\]", "[:]");
    d.type("\\[.*\\]|Set<.*>", "[]");
  }
}
