package dev.edith.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.patch.reader.Patches;
import dev.edith.text.Problem;
import dev.edith.text.PythonStrings;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class PatchesTest {
  /** How people save and paste a patch that has no commit metadata. */
  enum Paste {
    CRLF(text -> Utf8.encode(text.replace("\n", "\r\n"))),
    BOM(text -> Utf8.encode("\ufeff" + text)),
    POWERSHELL(text -> ("\ufeff" + text.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE)),
    CHAT(text -> Utf8.encode("Here it is:\n\n````diff\n" + text + "````\n\n- Mind the tests.\n")),
    HEREDOC(text -> Utf8.encode("apply_patch <<'EOF'\n" + text + "EOF\n")),
    INDENTED(text -> Utf8.encode(text.replaceAll("(?m)^(?=.)", "    "))),
    UNTERMINATED(text -> Utf8.encode(text.substring(0, text.length() - 1)));

    final Function<String, byte[]> bytes;

    Paste(Function<String, byte[]> bytes) {
      this.bytes = bytes;
    }
  }

  @ParameterizedTest
  @MethodSource("dev.edith.patch.Case#all")
  void givesItsResultOrRefusal(Case each) {
    var said = new StringBuilder();
    if (each.refusal().isPresent()) {
      Problem problem =
          catchThrowableOfType(Problem.class, () -> apply(each, Utf8.encode(each.patch())));
      assertThat(problem).as("a refusal").isNotNull();
      assertThat(problem.kind()).as(problem.render()).isEqualTo(each.refusal().get());
      assertThat(problem.render()).startsWith("p:");
      said.append(problem.render());
      problem.others().forEach(other -> said.append(other.render()));
      assertThat(problem.isAlreadyApplied())
          .isEqualTo(
              each.parts().getOrDefault("says", "").contains("already applied")
                  || each.name().contains("second application"));
    } else {
      Draft draft = apply(each, Utf8.encode(each.patch()));
      assertThat(files(each, draft)).isEqualTo(shown(each.after()));
      draft.log().forEach(line -> said.append(line).append('\n'));
      draft.warnings().forEach(warning -> said.append(warning.render()).append('\n'));
      assertThat(said.toString().contains("warning"))
          .as(said.toString())
          .isEqualTo(each.parts().getOrDefault("says", "").contains("warning"));
    }
    each.parts().getOrDefault("says", "").lines().forEach(line -> assertThat(said).contains(line));
    if (each.parts().containsKey("commit")) {
      Metadata read = Patches.parse(Source.of("p", each.patch()), false).get(0).metadata();
      assertThat(read.author() + "\n" + read.message() + "\n")
          .isEqualTo(each.parts().get("commit"));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPastedPatchGivesWhatTheCleanOneGives(Paste paste) {
    var clean =
        Case.all()
            .filter(each -> each.refusal().isEmpty() && !each.name().startsWith("common"))
            .filter(each -> !each.patch().matches("(?s).*[\r\udce9].*|From .*"))
            .toList();
    assertThat(clean)
        .hasSizeGreaterThan(40)
        .allSatisfy(
            each ->
                assertThat(files(each, apply(each, paste.bytes.apply(each.patch()))))
                    .as(each.name())
                    .isEqualTo(shown(each.after())));
  }

  @Test
  void aPatchWithAnEndMarkerIsRefusedWhereverItIsCut() {
    Case.all()
        .filter(each -> each.refusal().isEmpty() && each.name().matches("(lp1|xgit|envelope).*"))
        .forEach(
            each -> {
              for (int end = 0; end < each.patch().stripTrailing().length(); end++) {
                Source cut = Source.of("p", each.patch().substring(0, end));
                assertThatThrownBy(() -> Patches.parse(cut, false), each + " at " + end)
                    .isInstanceOf(Problem.class);
              }
            });
  }

  private static Draft apply(Case each, byte[] text) {
    Draft draft = new Draft(each.before());
    PatchOptions options =
        new PatchOptions(
            each.name().contains("--exact"),
            each.name().contains("--recount"),
            false,
            false,
            PatchOptions.GUESS,
            "",
            true,
            true,
            Destination.NONE);
    for (Patch patch : Patches.parse(Source.of("p", text), options)) {
      patch.parts().forEach(part -> ((Patch.Edit) part).change().applyTo(draft));
    }
    return draft;
  }

  private static Map<TreePath, String> files(Case each, Draft draft) {
    var files = new TreeMap<>(each.before().entries());
    draft.changes().forEach(change -> files.compute(change.path(), (path, old) -> change.after()));
    return shown(files);
  }

  private static Map<TreePath, String> shown(Map<TreePath, Entry> files) {
    var shown = new TreeMap<TreePath, String>();
    files.forEach(
        (path, entry) -> {
          String mode =
              entry instanceof Entry.File file ? Integer.toOctalString(file.mode()) : "link";
          shown.put(path, mode + " " + PythonStrings.quote(Utf8.decode(entry.bytes())));
        });
    return shown;
  }
}
