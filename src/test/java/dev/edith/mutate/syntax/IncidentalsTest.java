package dev.edith.mutate.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.mutate.syntax.Language.FileMutations;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables, ⏎ stands for a line feed. The lines are those on which a mutant starts. */
class IncidentalsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¤',
      textBlock =
          """
          py ¦ time.sleep(2 * n)⏎if slow:⏎  time.sleep(1)⏎while not ready():⏎  sleep(1) ¦ [4]
          py ¦ get(u,⏎timeout=5)⏎deadline = now() + 30⏎backoff *= 2⏎retries = 3 ¦ [1, 5]
          py ¦ self.timeout = timeout⏎expiry = timedelta(⏎days=30) ¦ [1, 2, 3]
          js ¦ await sleep(100);⏎timeout = setTimeout(() => {⏎  go();⏎},⏎ 50 * 2); ¦ [2, 3]
          go ¦ package p⏎var retryDelay = 5 * time.Second⏎var c = WithTimeout(p, 2*time.Second)⏎var n = 2 ¦ [4]
          java ¦ class A { A() {⏎Thread.sleep(5);⏎a.b = with(c.connectTimeout(⏎Duration.ofSeconds(5)));⏎} } ¦ [3]
          java ¦ class A { A() {⏎meterRegistry.counter("a").increment();⏎hitCounter.inc();⏎counter.increment();⏎metrics.add(m);⏎} } ¦ [4, 5]
          java ¦ class A { A() {⏎MDC.put("id", id);⏎try { go(); }⏎finally { MDC.clear(); }⏎log.atInfo().log("a");⏎log.add("b");⏎} } ¦ [3, 6]
          java ¦ class A { A() {⏎metrics.time(() -> {⏎go();⏎});⏎} } ¦ [2, 3]
          py ¦ REQUESTS.labels("a").inc()⏎for x in range(3):⏎  log.info(x)⏎for x in range(3):⏎  use(x) ¦ [4, 5]
          c ¦ void f() {⏎for (i = 0; i < n; i++) {⏎  log_debug(i);⏎}⏎go();⏎} ¦ [1, 5]
          py ¦ def f():⏎  start = time.time()⏎  go()⏎  took = time.time() - start⏎  log.info(f"{took}") ¦ [2, 3]
          py ¦ def f():⏎  go()⏎  n = a + 1⏎  log.info(n)⏎  return n ¦ [2, 3, 5]
          py ¦ def f():⏎  go()⏎  n = save()⏎  log.info(n) ¦ [2, 3]
          java ¦ class A { A() {⏎int n = 0;⏎if (a) { n += 2; }⏎field = a + 1;⏎log.info("", n, field);⏎} } ¦ [4]
          js ¦ function f() {⏎const id = a + 1;⏎sql`${id}`;⏎} ¦ [1, 2, 3]
          js ¦ go();⏎if (import.meta.vitest && a) {⏎  it("a", () => go(1));⏎} ¦ [1]
          jsx ¦ <p⏎className={a ? "x" : "y"}⏎style={{ top: 1 }}⏎title={"t"}⏎hidden={a > b} /> ¦ [5]
          js ¦ use(⏎{ a,⏎label: "Name",⏎kind: "name" }); ¦ [1, 2, 4]
          py ¦ @overload⏎def f(a=1): ...⏎Mode = Literal["r", "w"]⏎def f(a=1):⏎  pass⏎TYPE_CHECKING = False ¦ [4]
          java ¦ class A { A() { Assert.hasText(a,⏎"a is blank"); Validate.notNull(b,⏎"b"); Assert.isTrue(⏎c.equals("x"),⏎() -> "bad c"); } } ¦ [1, 2, 3, 4]
          js ¦ assert.equal(a,⏎"b");⏎checkRole(user,⏎"admin");⏎verifyRange(n,⏎"out of range"); ¦ [1, 2, 3, 4, 5]
          """)
  void whatWorksBesideTheJobIsLeftAlone(String extension, String text, String lines) {
    assertThat(lines(extension, text, SkipList.NONE)).hasToString(lines);
  }

  @Test
  void aProjectNamesCallsAndFunctions() {
    String text =
        "class A:⏎  def show():⏎    go(1)⏎  def run():⏎    go()⏎    self.audit.note(2)⏎    x = audit(3)";
    assertThat(lines("py", text, SkipList.of(List.of("audit.*"), List.of("A.sh*"))))
        .containsExactly(5, 7);
    assertThat(lines("py", text, SkipList.of(List.of("note", "udit"), List.of("run"))))
        .containsExactly(3);
    assertThatThrownBy(() -> SkipList.of(List.of("go()"), List.of()))
        .hasMessageContaining("no name");
  }

  @Test
  void whatIsLeftAloneStillCountsForTheIdsOfOthers() {
    assertThat(find("js", "x = f({ label: 'a', kind: 'b' });", SkipList.NONE).all())
        .filteredOn(each -> each.operator() == Operator.STRING)
        .map(Mutation::leftAlone)
        .containsExactly(true, false);
  }

  private static List<Integer> lines(String extension, String text, SkipList skipped) {
    return find(extension, text, skipped).mutations().stream()
        .map(each -> each.line() + 1)
        .distinct()
        .toList();
  }

  private static FileMutations find(String extension, String text, SkipList skipped) {
    return Language.of("f." + extension, "")
        .orElseThrow()
        .mutations(text.replace('⏎', '\n') + "\n", skipped);
  }
}
