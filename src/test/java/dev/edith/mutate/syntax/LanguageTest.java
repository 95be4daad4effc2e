package dev.edith.mutate.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.mutate.syntax.Language.FileMutations;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import dev.edith.text.Lines;
import dev.edith.text.Utf8;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, ⏎ stands for a line feed. */
class LanguageTest {
  @Test
  void aMisspeltTraitIsRefused() {
    assertThatThrownBy(() -> new Dialect("misspelt-trait"))
        .hasMessage("unknown traits: [checkFlow]");
  }

  @Test
  void aMisspeltCaptureIsRefused() {
    SyntaxQuery query = Language.PYTHON.query("(call function: (_) @its.name @_own) @cal");
    assertThatThrownBy(() -> SyntaxTree.requireKnownCaptures(query))
        .hasMessage("unknown capture: @cal");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
          py ¦ a + b⏎a + b  # edith: ignore⏎a + b ¦ [1, 3]
          py ¦ a + b⏎# edith: ignore, since it is slow⏎# and rare⏎a + b⏎a + b ¦ [1, 5]
          py ¦ a + b  # pragma: no mutate⏎a + b ¦ [2]
          py ¦ a + b⏎# edith: off⏎a + b⏎a + b⏎# edith: on⏎a + b ¦ [1, 6]
          py ¦ a + b⏎# pragma: no mutate start⏎a + b⏎# pragma: no mutate end⏎a + b ¦ [1, 5]
          py ¦ a + b⏎# edith: off⏎a + b ¦ [1]
          py ¦ "edith: off"⏎a + b⏎# edith: only this⏎a + b ¦ [2, 4]
          py ¦ def f():⏎  a + b⏎  a + b  # edith: ignore ¦ [2]
          js ¦ a + b; /* edith: ignore */⏎/* edith: ignore */ a + b;⏎a + b; ¦ [3]
          rs ¦ fn f() {⏎// edith: ignore⏎a + b;⏎a + b; // edith: ignore⏎a + b;⏎} ¦ [5]
          sh ¦ n=1 # edith: ignore⏎n=1 ¦ [2]
          """)
  void commentsSilenceLines(String extension, String text, String lines) {
    assertThat(
            find(extension, text).mutations().stream().map(m -> m.line() + 1).distinct().toList())
        .hasToString(lines);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
          java ¦ class A { class B { void f() { g(() -> a + b); } } } ¦ A.B.f
          java ¦ class A { int n = a + b; } ¦ A
          js ¦ const f = () => a + b; ¦ f
          js ¦ use({ g: function () { a + b; } }); ¦ g
          py ¦ class A:⏎  def f():⏎    def g():⏎      a + b ¦ A.f.g
          go ¦ package p⏎func (c *Cart) Add() { n = a + b } ¦ Cart.Add
          rs ¦ impl Cart { fn add() { a + b; } } ¦ Cart.add
          cpp ¦ namespace n { int* Cart::add() { a + b; } } ¦ n.Cart::add
          kt ¦ object A {⏎fun f() = a + b⏎} ¦ A.f
          swift ¦ struct A {⏎func f() -> Int { a + b }⏎} ¦ A.f
          """)
  void aMutationKnowsItsFunction(String extension, String text, String function) {
    assertThat(find(extension, text).mutations())
        .filteredOn(mutation -> mutation.operator() == Operator.ARITHMETIC)
        .extracting(Mutation::function)
        .containsExactly(function);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¤',
      textBlock =
          """
          java ¦ class A { int f() { return a; } } ¦ class A {⏎// Why.⏎int f() {⏎return (a);⏎}} ¦ true
          java ¦ class A { int n; } ¦ class A { long n; } ¦ false
          js ¦ f('ab', [c]) ¦ f(⏎"ab",⏎[c,],⏎); ¦ true
          js ¦ f("a b") ¦ f("a  b") ¦ false
          js ¦ (a + b) * c ¦ a + b * c ¦ false
          js ¦ for (;a;) {} ¦ for (a;;) {} ¦ false
          ts ¦ function f(a) { return g(a); } ¦ type T = 1;⏎function f<T>(a?: T): T { return g(a! as T); } ¦ true
          py ¦ def f(a, b=1):⏎  g() ¦ from typing import T⏎def f(a: T, b: T = 1) -> T:⏎  "Why."⏎  g() ¦ true
          py ¦ if a:⏎  f()⏎  g() ¦ if a:⏎  f()⏎g() ¦ false
          py ¦ x = (a) ¦ x = (a,) ¦ false
          c ¦ int n = 1; ¦ #define A 1⏎int n = 1; ¦ false
          sh ¦ echo "$a" ¦ echo $a ¦ false
          """)
  void commentsLayoutAndAnnotationsAreNoChange(
      String extension, String one, String other, boolean same) {
    assertThat(language(extension).isSameCode(lines(one), lines(other))).isEqualTo(same);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¤',
      textBlock =
          """
          await ¦ js ¦ await a(); return await b(); ¦ a(); return await b();
          await ¦ py ¦ x = await a() ¦ x = a()
          await ¦ cs ¦ await A(); var x = await B(); ¦ A(); var x = await B();
          chain ¦ js ¦ x = a?.trim().size; a.sort(); y = _.filter(a); ¦ x = a.size; a.sort(); y = _.filter(a);
          chain ¦ py ¦ x = sorted(a.strip()) ¦ x = list(a.strip()) § x = sorted(a)
          chain ¦ kt ¦ val x = a.filter { it.b }.size ¦ val x = a.size
          chain ¦ rb ¦ x = a.reject { b }.first ¦ x = a.first
          chain ¦ rs ¦ fn f() { g(a.trim()); } ¦ fn f() { g(a); }
          chain ¦ php ¦ <?php g(trim($a)); ¦ <?php g(($a));
          regex ¦ js ¦ /^a$/i; /a\\$/; /^.*a.*$/; ¦ /a$/i; /a\\$/; /^.*a.*$/; § /^a/i; /a\\$/; /^.*a.*$/;
          regex ¦ rb ¦ /\\Aa\\z/ ¦ /a\\z/ § /\\Aa/
          regex ¦ py ¦ re.match(r"^a$", s); re.fullmatch("^a$", s); f("^a") ¦ re.match(r"^a", s); re.fullmatch("^a$", s); f("^a")
          regex ¦ java ¦ Pattern.compile("^a").matcher(s).find(); ¦ Pattern.compile("a").matcher(s).find();
          regex ¦ java ¦ Pattern.compile("^a$").matcher(s).matches(); ¦
          regex ¦ go ¦ var r = regexp.MustCompile(`(?i)^a`) ¦ var r = regexp.MustCompile(`(?i)a`)
          regex ¦ php ¦ <?php preg_match('/a$/i', $s); ¦ <?php preg_match('/a/i', $s);
          lambda ¦ java ¦ a.removeIf(x -> p(x)); ¦ a.removeIf(x -> true); § a.removeIf(x -> false);
          lambda ¦ java ¦ a.map(x -> f(x)).forEach(x -> x.get()); ¦ a.map(x -> true ? null : f(x)).forEach(x -> x.get());
          """)
  void whatPeopleForgetIsLeftOut(String operator, String extension, String text, String mutants) {
    assertThat(find(extension, text).mutations())
        .filteredOn(mutation -> mutation.operator().word().equals(operator))
        .map(mutation -> mutation.applyTo(text))
        .containsExactly(mutants == null ? new String[0] : mutants.split(" § "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
          java ¦ class A {⏎int f() {⏎g();⏎return 1;⏎}⏎} ¦ the body only returns 0 ¦ 2-4 whole
          java ¦ class A {⏎void f() {⏎g();⏎}⏎} ¦ the call to g is removed ¦ 2-3 whole
          js ¦ use(() => {⏎g();⏎h();⏎}); ¦ the body is emptied ¦ 1-3
          js ¦ if (a) {⏎g();⏎} else {⏎h();⏎} ¦ the condition is always false ¦ 1-2
          py ¦ if (a and⏎  b > c):⏎  g() ¦ > becomes >= ¦ 1-2
          py ¦ t = [⏎a,⏎b,⏎c,⏎d,⏎e,⏎1]⏎h() ¦ 1 becomes 2 ¦ 1-7
          js ¦ t = {⏎a,⏎b,⏎c,⏎f() {},⏎e: 1}; ¦ 1 becomes 2 ¦ 6-6
          py ¦ g(a,⏎  b + c,⏎  d)⏎h() ¦ + becomes - ¦ 1-3
          """)
  void aMutationKnowsWhatItPutsOutOfAction(
      String extension, String text, String description, String extent) {
    assertThat(find(extension, text).mutations())
        .filteredOn(mutation -> mutation.description().equals(description))
        .map(Mutation::context)
        .map(each -> each.firstLine() + "-" + each.lastLine() + (each.wholeBody() ? " whole" : ""))
        .containsExactly(extent);
  }

  @Test
  void theMutantsOfC89AreC89(@TempDir Path temporary) {
    Tools.need("cc");
    Folder folder = Folder.in(temporary);
    folder.write(
        "types.h",
        "typedef struct { int x; } point;\ntypedef long far_t;\n#define API extern\n#define CALL\n");
    String text =
        """
        #include "types.h"
        typedef enum { OK, BAD } status;
        typedef struct node *link;
        extern point origin;
        API int add(int a) { origin.x++; return a + 1; }
        API void CALL bump(void) { origin.x++; }
        API status
        check(status s, link l) { link m = l; if (m) return s; return BAD; }
        API point move(point p, far_t f) { point q = p; far_t g = f; q = origin; if (g) return p; else return q; }
        """;
    FileMutations found = language("c").mutations(text, SkipList.NONE);
    assertThat(found.unparsedLines()).isEmpty();
    assertThat(found.mutations())
        .map(Mutation::identity)
        .contains("(status){0}", "(link){0}", "(point){0}", "(far_t){0}", "{}");
    for (int i = 0; i < found.mutations().size(); i++) {
      folder.write(i + ".c", found.mutations().get(i).applyTo(text));
    }
    folder.run("sh", "-c", "cc -std=c89 -pedantic-errors -fsyntax-only *.c").expect(0);
  }

  @Test
  void aForcedConditionKeepsItsOwnCompoundLiteral() {
    assertThat(find("c", "void f(int n) { if ((n = g((point){0}))) h(); }").mutations())
        .filteredOn(mutation -> mutation.operator() == Operator.CONDITION)
        .map(Mutation::replacement)
        .containsExactly("((n = g((point){0}))) && 0");
  }

  @Test
  void whatParsedIsMutatedAndTheRestIsCounted() {
    FileMutations found = find("js", "f = a + b;⏎function g() { a * * ] 7 }⏎h = a - b;");
    assertThat(found.unparsedLines()).containsExactly(1);
    assertThat(descriptions(found)).contains("+ becomes -", "- becomes +");
    assertThat(descriptions(found)).doesNotContain("the body is emptied");
  }

  @Test
  void aHeaderMayBeCpp() {
    FileMutations found =
        find(
            "h",
            "template <class T> class A : B<T, 1> { public: bool f() const { return a < b; } };");
    assertThat(found.unparsedLines()).isEmpty();
    assertThat(descriptions(found)).contains("< becomes <=").doesNotContain("1 becomes 2");
  }

  @Test
  void placesAreRightAfterAnyCharacter() {
    String latin1 = Utf8.decode("café".getBytes(StandardCharsets.ISO_8859_1));
    String text = "// é 語 😀 " + latin1 + "\n/* 😀 */ " + latin1 + " < ü;\n";
    assertThat(language("js").mutations(text, SkipList.NONE).mutations())
        .extracting(mutation -> mutation.splice(Lines.of(text)).lines().get(0))
        .containsExactly("/* 😀 */ " + latin1 + " <= ü;", "/* 😀 */ " + latin1 + " >= ü;");
  }

  @Test
  void deepNestingNeedsNoDeepStack() {
    String sum = "a⏎" + "+ b⏎".repeat(3000);
    assertThat(find("js", sum).mutations()).hasSize(3000);
    assertThat(language("js").isSameCode(lines(sum), lines(sum + ";"))).isTrue();
  }

  @Test
  void twinsAreRemovedOnce() {
    assertThat(descriptions(find("js", "f();⏎f();⏎!!a;")))
        .containsExactly("the call to f is removed", "! is dropped");
  }

  @Test
  void aScriptIsKnownByItsFirstLine() {
    assertThat(Language.of("tool", "#!/usr/bin/env php\n")).contains(Language.PHP);
    assertThat(Language.of("tool", "#!/usr/bin/perl\n")).isEmpty();
  }

  private static List<String> descriptions(FileMutations found) {
    return found.mutations().stream().map(Mutation::description).toList();
  }

  private static FileMutations find(String extension, String text) {
    return language(extension).mutations(lines(text), SkipList.NONE);
  }

  private static String lines(String text) {
    return text.replace('⏎', '\n') + "\n";
  }

  private static Language language(String extension) {
    return Language.of("f." + extension, "").orElseThrow();
  }
}
