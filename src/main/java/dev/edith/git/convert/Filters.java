package dev.edith.git.convert;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.config.GitConfig;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.transport.PacketLineOut;

/** Runs the drivers that a {@code filter} attribute names, such as Git LFS. */
record Filters(GitConfig config, GitProcess programs) {
  private static final int PACKET_BYTES = 65516;

  /** The content after the driver's {@code clean} or {@code smudge}, if it has one. */
  byte[] run(String driver, String direction, TreePath path, byte[] content) {
    String process = config.get("filter." + driver + ".process", "");
    String command = config.get("filter." + driver + "." + direction, "");
    boolean required = config.isOn("filter." + driver + ".required", false);
    List<String> errors = List.of();
    if (!process.isEmpty()) {
      Subprocess.Exit exit =
          programs.shell(process, List.of(), request(direction, path, content), Map.of());
      List<String> answer = sections(exit.out());
      if (answer.size() >= 2 && !answer.get(1).contains("capability=" + direction) && !required) {
        return content;
      }
      if (succeeded(answer)) {
        return answer.get(3).getBytes(ISO_8859_1);
      }
      errors = exit.errorLines();
    } else if (!command.isEmpty()) {
      // The name goes in as a parameter, so that the shell never reads it as text.
      String text = command.replace("%%", "\0").replace("%f", "\"$1\"").replace('\0', '%');
      Subprocess.Exit exit = programs.shell(text, List.of(path.toString()), content, Map.of());
      if (exit.code() == 0) {
        return exit.out();
      }
      errors = exit.errorLines();
    } else if (!required) {
      return content;
    }
    // git goes on without a filter that is not required, which may commit what it was to hide.
    throw new Problem(
            Problem.Kind.BLOCKED, "the " + direction + " filter '" + driver + "' failed on " + path)
        .inFile(path.toString())
        .details(errors)
        .hint("Install or mend the program that filter." + driver + " configures.");
  }

  /** git's whole side of a conversation about one file, which does not depend on the answers. */
  private static byte[] request(String direction, TreePath path, byte[] content) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PacketLineOut out = new PacketLineOut(bytes);
    try {
      for (List<String> section :
          List.of(
              List.of("git-filter-client", "version=2"),
              List.of("capability=clean", "capability=smudge"),
              List.of("command=" + direction, "pathname=" + path))) {
        for (String line : section) {
          out.writePacket(Utf8.encode(line + "\n"));
        }
        out.end();
      }
      for (int at = 0; at < content.length; at += PACKET_BYTES) {
        out.writePacket(content, at, Math.min(PACKET_BYTES, content.length - at));
      }
      out.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** The payloads between flush packets. JGit's PacketLineIn reads only text, not content. */
  private static List<String> sections(byte[] answer) {
    String text = new String(answer, ISO_8859_1);
    List<String> sections = new ArrayList<>();
    StringBuilder section = new StringBuilder();
    try {
      for (int at = 0; at < text.length(); ) {
        int length = HexFormat.fromHexDigits(text, at, at + 4);
        if (length == 0) {
          sections.add(section.toString());
          section.setLength(0);
        } else {
          section.append(text, at + 4, at + length);
        }
        at += Math.max(4, length);
      }
      return sections;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return sections;
    }
  }

  /** A greeting, capabilities, a status, the content, and a status that may take it back. */
  private static boolean succeeded(List<String> answer) {
    return answer.size() >= 5
        && answer.get(2).contains("status=success")
        && (answer.get(4).isEmpty() || answer.get(4).contains("status=success"));
  }
}
