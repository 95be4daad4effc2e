package dev.edith.git.transaction;

import dev.edith.git.GitProcess;
import dev.edith.git.RefMove;
import dev.edith.process.Subprocess;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Has {@code git update-ref} move refs, all or none. It writes the reflogs and runs the hook. */
final class UpdateRef {
  private static final Pattern LOG_LINE = Pattern.compile("\\S+ \\S+ ([^<]*) <([^>]*)> ([^\t]*)\t");

  private UpdateRef() {}

  static Subprocess.Exit run(GitProcess programs, String needs, List<RefMove> moves) {
    StringBuilder input = new StringBuilder();
    List<String> arguments = new ArrayList<>(List.of("update-ref", "--stdin", "-z"));
    Map<String, String> committer = Map.of();
    for (RefMove move : moves) {
      // As in 'git commit', the branch moves by way of HEAD.
      String name = move.isTag() ? move.name() : "HEAD";
      input.append("update " + name + "\0" + move.to() + "\0" + move.fromOrZeros() + "\0");
      Matcher line = LOG_LINE.matcher(move.log());
      if (line.lookingAt()) {
        arguments.addAll(List.of("-m", move.reason()));
        committer =
            Map.of(
                "GIT_COMMITTER_NAME",
                line.group(1),
                "GIT_COMMITTER_EMAIL",
                line.group(2),
                "GIT_COMMITTER_DATE",
                "@" + line.group(3));
      }
    }
    return programs.git(needs, Utf8.encode(input.toString()), committer, arguments);
  }
}
