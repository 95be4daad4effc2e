package dev.edith.cli;

import dev.edith.process.Cancellation;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Typical commands, which the launcher runs so that the JVM can archive the classes they load. */
final class CdsTraining {
  private static final Map<String, String> FILES =
      Map.of(
          ".git/HEAD",
          "ref: refs/heads/main\n",
          ".git/config",
          "[user]\nname = Build Bot\nemail = bot@example.org\n",
          "1.envelope",
          "*** Begin Patch\n*** Add File: n.txt\n+one\n+end\n*** End Patch\n",
          "2.lp1",
          "LP1\n# commitmsg: Count to two\nF n.txt\nR\none\n.\ntwo\n.\nEND\n",
          "3.xgit",
          """
          commitmsg: Count to three
          author: Build Bot <bot@example.org>
          === line.replace_line: "n.txt" ===
          keys=two

          three
          === end ===
          === PATCH EOF ===
          """,
          "4.diff",
          """
          From 0000000000000000000000000000000000000000 Mon Sep 17 00:00:00 2001
          From: Build Bot <bot@example.org>
          Date: Mon, 1 Jan 2024 10:00:00 +0100
          Subject: [PATCH] Count to four

          ---
          --- a/n.txt
          +++ b/n.txt
          @@ -1,2 +1,2 @@
          -three
          +four
           end
          """,
          "5.envelope",
          "*** Begin Patch\n*** Update File: n.txt\n@@\n-four\n+five\n end\n*** End Patch\n",
          "6.blocks",
          "n.txt\n```\n<<<<<<< SEARCH\nend\n=======\nthe end\n>>>>>>> REPLACE\n```\n",
          "n.scenario",
          """
          checkout:
          file (check.sh):: EOF
              grep five n.txt
          EOF
          command: . ./check.sh
          success: five

          edit (n.txt):
              REPLACE five BY six
          failure: An edit is noticed. *

          edit (n.txt):
              DIFF five
              ~    seven
          mutant: A mutant is killed.
          """);

  private static final List<String> COMMANDS =
      List.of(
          "apply 1.envelope",
          "apply 2.lp1",
          "apply 3.xgit",
          "apply --check 4.diff",
          "apply 4.diff 5.envelope 6.blocks",
          "check n.scenario",
          "run n.scenario -s .. --json ../run.json");

  public static void main(String[] args) throws IOException {
    rehearse(Path.of("").toAbsolutePath(), OutputStream.nullOutputStream());
    Main.main(new String[] {"--version"});
  }

  /** Returns the exit code of each command. */
  static int[] rehearse(Path scratch, OutputStream output) throws IOException {
    Path repository = scratch.resolve("repository");
    Files.createDirectories(repository.resolve(".git/objects"));
    Files.createDirectories(repository.resolve(".git/refs/heads"));
    for (Map.Entry<String, String> file : FILES.entrySet()) {
      Files.writeString(repository.resolve(file.getKey()), file.getValue());
    }
    // None of the user's settings, which could bring in hooks or another repository.
    Map<String, String> environment =
        Map.of(
            "PATH", System.getenv().getOrDefault("PATH", ""),
            "HOME", scratch.toString(),
            "GIT_CONFIG_NOSYSTEM", "1",
            "GIT_CEILING_DIRECTORIES", scratch.toString());
    PrintStream out = new PrintStream(output, true, StandardCharsets.UTF_8);
    InputStream in = InputStream.nullInputStream();
    Invocation invocation =
        new Invocation(repository, environment, in, out, out, false, false, new Cancellation());
    return COMMANDS.stream().mapToInt(line -> Main.run(invocation, line.split(" "))).toArray();
  }
}
