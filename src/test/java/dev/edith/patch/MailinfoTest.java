package dev.edith.patch;

import static dev.edith.testing.Folder.unchecked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.MemoryTree;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.reader.Patches;
import dev.edith.testing.Folder;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A mail gives the author, date, message and files that git mailinfo and git apply give. */
class MailinfoTest {
  private static final String HEADERS =
      "From: Sam Sender <sam@example.org>\nDate: Mon, 1 Jan 2024 10:00:00 +0000\nSubject: [PATCH] Paint it";
  private static final String DIFF =
      "diff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -1,2 +1,2 @@\n keep\n-red\n+blue";

  static Stream<Arguments> mails() {
    String all =
        Utf8.decode(
            unchecked(() -> MailinfoTest.class.getResourceAsStream("mails.txt").readAllBytes()));
    String base64 =
        Base64.getMimeEncoder(60, new byte[] {'\n'})
            .encodeToString(Utf8.encode("Grüße.\n---\n" + DIFF + "\n"));
    return Stream.of(all.split("(?m)^### "))
        .skip(1)
        .map(
            text ->
                text.replace("HEADERS", HEADERS)
                    .replace("DIFF", DIFF)
                    .replace("BASE64", base64)
                    .replace('␠', ' ')
                    .split("\n", 2))
        .map(both -> Arguments.of(both[0], both[1]));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mails")
  void givesWhatGitGives(String name, String mail, @TempDir Path temporary) {
    Folder git = Folder.in(temporary).init().write("f", "keep\nred\n").write("mail", mail);
    git.sh(
        """
        git mailinfo --scissors body patch <mail >info && git apply patch
        field() { sed -n "s/^$1: //p" info; }
        { field Subject; echo; cat body; } | git stripspace >message
        GIT_AUTHOR_NAME=$(field Author) GIT_AUTHOR_EMAIL=$(field Email) GIT_AUTHOR_DATE=$(field Date) \\
          git var GIT_AUTHOR_IDENT >author
        """);
    Destination scissors =
        new Destination() {
          @Override
          public boolean isOn(String key) {
            return key.equals("mailinfo.scissors");
          }
        };
    PatchOptions options =
        new PatchOptions(true, false, false, false, PatchOptions.GUESS, "", true, false, scissors);
    Patch patch = Patches.parse(Source.of(name, mail), options).get(0);
    TreePath file = TreePath.of("f");
    Tree before = new MemoryTree(Map.of(file, new Entry.File(Utf8.encode("keep\nred\n"), 0644)));
    Draft draft = Draft.of(before, ((Patch.Edit) patch.parts().get(0)).change());

    Metadata read = patch.metadata();
    String date =
        read.date().toEpochSecond() + " " + read.date().format(DateTimeFormatter.ofPattern("xx"));
    assertThat(read.author() + " " + date + "\n").isEqualTo(git.read("author"));
    assertThat(read.message() + "\n").isEqualTo(git.read("message"));
    assertThat(Utf8.decode(draft.read(file).bytes())).isEqualTo(git.read("f"));
  }
}
