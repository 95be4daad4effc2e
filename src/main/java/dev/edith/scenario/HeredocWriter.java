package dev.edith.scenario;

/** Writes sections whose text must reach its reader unchanged. */
public final class HeredocWriter {
  private HeredocWriter() {}

  /** The text must end with a line feed. */
  public static String verbatim(String keyword, String text) {
    String marker = "<END>";
    for (long attempt = 1; text.contains(marker); attempt++) {
      marker = "<END" + Long.toHexString(text.hashCode() * attempt + attempt) + ">";
    }
    return keyword + ":: " + marker + "\n" + text + marker + "\n";
  }

  /** A shell command, on the header's own line where it can stand there. */
  public static String command(String keyword, String command) {
    String text = command.strip();
    boolean plain = text.indexOf('\n') < 0 && !text.startsWith("#") && !text.startsWith(":");
    return plain ? keyword + ": " + text + "\n" : verbatim(keyword, text + "\n");
  }
}
