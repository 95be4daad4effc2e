package dev.edith.report.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.UUID;

/**
 * A stream on which nothing can act as a workflow command of GitHub Actions.
 *
 * <p>The runner reads standard output and standard error in no fixed order, so {@code
 * ::stop-commands::} protects only the stream that it is written to, and only one stream may use
 * it. On the other, lines that would be commands are altered. Closing leaves the target open.
 */
public final class WorkflowLog extends PrintStream {
  private final Guard guard;

  private WorkflowLog(Guard guard) {
    super(guard, false, UTF_8);
    this.guard = guard;
  }

  /** Passes text on as it is, between a stop command and its secret token. */
  public static WorkflowLog stopping(PrintStream target) {
    return new WorkflowLog(new Guard(target, true));
  }

  /** Adds no line of its own, and leaves the meaning of JSON and TAP as it was. */
  public static WorkflowLog defusing(PrintStream target) {
    return new WorkflowLog(new Guard(target, false));
  }

  @Override
  public boolean checkError() {
    return guard.target.checkError();
  }

  /** Writes a command of edith's own, past the guard if the stream has one. */
  static void command(PrintStream stream, String line) {
    (stream instanceof WorkflowLog log ? log.guard.lift() : stream).println(line);
  }

  private static final class Guard extends OutputStream {
    private final PrintStream target;
    private final boolean stops;
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private String token = "";

    Guard(PrintStream target, boolean stops) {
      this.target = target;
      this.stops = stops;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      int start = offset;
      for (int i = offset; i < offset + length; i++) {
        // The runner ends a line at either.
        if (bytes[i] == '\n' || bytes[i] == '\r') {
          line.write(bytes, start, i + 1 - start);
          start = i + 1;
          pass();
        }
      }
      line.write(bytes, start, offset + length - start);
    }

    @Override
    public void flush() {
      target.flush();
    }

    @Override
    public void close() {
      lift().flush();
    }

    synchronized PrintStream lift() {
      if (line.size() > 0) {
        write('\n');
      }
      if (!token.isEmpty()) {
        target.println("::" + token + "::");
        token = "";
      }
      return target;
    }

    private void pass() {
      if (stops && token.isEmpty()) {
        token = UUID.randomUUID().toString().replace("-", "");
        target.println("::stop-commands::" + token);
      }
      byte[] bytes = line.toByteArray();
      target.writeBytes(stops ? bytes : Utf8.encode(defuse(Utf8.decode(bytes))));
      line.reset();
    }

    /** A command is "::" after any blanks, or in the older syntax "##[" anywhere. */
    private static String defuse(String text) {
      int start = 0;
      while (start < text.length() && isBlank(text.charAt(start))) {
        start++;
      }
      String safe = text.replace("##[", "##\\u005b");
      return text.startsWith("::", start) ? "|" + safe : safe;
    }

    private static boolean isBlank(char c) {
      return Character.isSpaceChar(c)
          || Character.isISOControl(c)
          || Character.getType(c) == Character.FORMAT;
    }
  }
}
