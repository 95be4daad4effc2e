package dev.edith.git;

import dev.edith.text.Io;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** A long-lived git that answers requests. It ends with its input, so also when edith is killed. */
public final class GitSession implements AutoCloseable {
  private final GitProcess git;
  private final Process process;

  /** Standard error goes to the file {@code errors}, or nowhere. */
  public GitSession(GitProcess git, @Nullable File errors, String... arguments) {
    this.git = git;
    ProcessBuilder builder =
        git.with(Map.of("GIT_FLUSH", "1")).command("this", List.of(), arguments);
    builder.redirectError(errors == null ? Redirect.DISCARD : Redirect.to(errors));
    process = Io.get("start git", builder::start);
  }

  /** Sends a request, which may be empty, and reads up to the next {@code end}. */
  public String ask(String request, char end) {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    try {
      process.getOutputStream().write(Utf8.encode(request));
      process.getOutputStream().flush();
      for (int c; (c = process.getInputStream().read()) != end; answer.write(c)) {
        if (c < 0) {
          throw new IOException("it has ended");
        }
      }
    } catch (IOException e) {
      // A terminal's Ctrl-C reaches git too.
      git.cancellation().check();
      git.require("this");
      throw Problem.io("ask git", e);
    }
    return Utf8.decode(answer.toByteArray());
  }

  /** For a git that runs with -z, and answers each request with a fixed number of fields. */
  public List<String> askFields(String request, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> ask(i == 0 ? request + "\0" : "", '\0'))
        .toList();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  byte[] read(int count) throws IOException {
    return process.getInputStream().readNBytes(count);
  }

  /** Ends git and its hooks by SIGTERM, on which it removes its locks. */
  public void interrupt() {
    List<ProcessHandle> children = process.descendants().toList();
    process.toHandle().destroy();
    children.forEach(ProcessHandle::destroy);
  }

  /** Waits until git has ended. */
  @Override
  public void close() {
    IOUtils.closeQuietly(process.getOutputStream());
    try {
      process.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
