package dev.edith.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.change.Draft;
import dev.edith.change.MemoryTree;
import dev.edith.change.Metadata;
import dev.edith.patch.reader.Patches;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where edith reads more of a mail than git am does. */
class MailsTest {
  private static final String FROM_GIT = "From " + "1".repeat(40) + " Mon Sep 17 00:00:00 2001\n";
  private static final String HEAD =
      "From: Ann <ann@example.org>\nDate: Mon, 1 Jan 2024 10:00:00 +0000\nSubject: [PATCH] Fix\n";
  private static final String DIFF = "---\n--- a/f\n+++ b/f\n@@ -1 +1 @@\n-red\n+blue\n";
  private static final String PARTS =
      """
      From: Bob <bob@example.org>
      Subject: Here
      Content-Type: multipart/mixed; boundary="B"

      --B
      Content-Type: text/plain

      See attached.
      --B
      Content-Type: text/html

      <p>See attached.</p>
      --B
      Content-Type: text/x-patch
      """;

  @ParameterizedTest
  @ValueSource(strings = {"From: the manual", "Date: soon"})
  void aMessageMayStartLikeAHeader(String line) {
    Metadata read = read(FROM_GIT + HEAD + "\n" + line + "\nMore.\n" + DIFF).get(0);
    assertThat(read.author() + " " + read.date().getYear()).isEqualTo("Ann <ann@example.org> 2024");
    assertThat(read.message()).isEqualTo("Fix\n\n" + line + "\nMore.");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "From bob Mon Jan  1 10:00:00 2024\n"})
  void anAttachedSeriesKeepsItsOwnAuthorsAndMessages(String separator) {
    String series = (FROM_GIT + HEAD + "\n" + DIFF).repeat(2);
    String encoded = Base64.getMimeEncoder(60, new byte[] {10}).encodeToString(Utf8.encode(series));
    for (String part : List.of("\n" + series, "Content-Transfer-Encoding: base64\n\n" + encoded)) {
      assertThat(read(separator + PARTS + part + "\n--B--\n"))
          .extracting(each -> each.author().name() + ": " + each.message())
          .containsExactly("Ann: Fix", "Ann: Fix");
    }
  }

  @Test
  void htmlIsLeftOutAndCrlfMakesNoDifference() {
    String mail = PARTS + "Content-Transfer-Encoding: quoted-printable\n\nUn=\ncut.\n" + DIFF;
    assertThat(read((mail + "--B--\n").replace("\n", "\r\n")).get(0).message())
        .isEqualTo("Here\n\nSee attached.\nUncut.");
    assertThatThrownBy(() -> read(mail)).hasMessageContaining("truncated");
  }

  @Test
  void aMailThatGitCannotReadIsNamedByItsLine() {
    String good = "From a\n" + HEAD + "\n" + DIFF;
    String bad = "From b\n" + HEAD + "Content-Type: text/plain; charset=none\n\nText.\n" + DIFF;
    assertThatThrownBy(() -> read(good + bad + good))
        .hasMessageContaining("cannot read")
        .extracting("location.line")
        .isEqualTo(12);
  }

  @Test
  void aFlowedDiffIsWarnedOf() {
    String diff = "---\n--- /dev/null\n+++ b/n\n@@ -0,0 +1 @@\n+new\n";
    String mail = HEAD + "Content-Type: text/plain;\n format=flowed\n\n" + diff;
    Patch.Part edit = Patches.parse(Source.of("mail", mail), false).get(0).parts().get(0);
    Draft draft = Draft.of(new MemoryTree(Map.of()), ((Patch.Edit) edit).change());
    assertThat(draft.warnings().toString()).contains("format=flowed");
  }

  private static List<Metadata> read(String mail) {
    return Patches.parse(Source.of("mail", mail), false).stream().map(Patch::metadata).toList();
  }
}
