package dev.edith.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * A stream on which nothing can act as a workflow command of GitHub Actions.
 *
 * <p>The runner reads standard output and standard error in no fixed order, so {@code
 * ::stop-commands::} protects only the stream that it is written to, and only one stream may use
 * it. On the other, lines that would be commands are altered. Closing leaves the target open.
 */
public final class WorkflowLog extends PrintStream {
  private static final Pattern COMMAND = Pattern.compile("[\\p{Z}\\p{Cc}\\p{Cf}]*+::");

  private final PrintStream target;
  private final boolean stops;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private String token = "";

  /**
   * If it {@code stops}, it passes text on as it is, between a stop command and its secret token.
   * Otherwise it adds no line of its own, and leaves the meaning of JSON and TAP as it was.
   */
  public WorkflowLog(PrintStream target, boolean stops) {
    super(target, false, UTF_8);
    this.target = target;
    this.stops = stops;
  }

  /** Writes a command of edith's own, past the guard if the stream has one. */
  static void command(PrintStream stream, String command) {
    (stream instanceof WorkflowLog log ? log.lift() : stream).println(command);
  }

  /** A reader that knows only the older syntax finds its commands anywhere in a line. */
  static String withoutOldCommands(String text) {
    return text.replace("##[", "##\\u005b");
  }

  @Override
  public synchronized void write(int b) {
    line.write(b);
    // The runner ends a line at either.
    if (b == '\n' || b == '\r') {
      if (stops && token.isEmpty()) {
        token = UUID.randomUUID().toString().replace("-", "");
        target.println("::stop-commands::" + token);
      }
      String text = Utf8.decode(line.toByteArray());
      String defused = (COMMAND.matcher(text).lookingAt() ? "|" : "") + withoutOldCommands(text);
      target.writeBytes(stops ? line.toByteArray() : Utf8.encode(defused));
      line.reset();
    }
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      write(bytes[i]);
    }
  }

  @Override
  public void close() {
    lift().flush();
  }

  private synchronized PrintStream lift() {
    if (line.size() > 0) {
      write('\n');
    }
    if (!token.isEmpty()) {
      target.println("::" + token + "::");
      token = "";
    }
    return target;
  }
}
