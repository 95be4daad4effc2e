package dev.edith.patch;

import java.util.List;

/** A line of a reply that names a file, among the Markdown and labels that models put around it. */
public final class FileLabel {
  private static final int LONGEST = 1000;
  private static final List<String> OPENERS = List.of("<!--", "/*", "//", "#", "- ", "* ");
  private static final List<String> LABELS = List.of("file:", "filename:", "filepath:", "path:");
  private static final List<String> WRAPPERS = List.of("**", "*", "`", "\"", "'");

  private FileLabel() {}

  /** The line without heading marks, list marks, emphasis, quotes, a label and a final colon. */
  public static String bare(String line) {
    String text = Margin.trim(line);
    for (String last = ""; !text.equals(last) && text.length() < LONGEST; ) {
      last = text;
      text = Margin.trim(peeled(text));
    }
    return text;
  }

  /** Whether the text is one word with a folder or an extension, whatever files exist. */
  public static boolean isPath(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (" \t:<>=`*\"{};,".indexOf(text.charAt(i)) >= 0) {
        return false;
      }
    }
    int last = Math.max(text.lastIndexOf('.'), text.lastIndexOf('/'));
    return last >= 0
        && last + 1 < text.length()
        && Character.isLetter(text.charAt(last + 1))
        && Character.isLetterOrDigit(text.charAt(text.length() - 1));
  }

  private static String peeled(String text) {
    for (String opener : OPENERS) {
      if (text.startsWith(opener)) {
        return text.substring(opener.length());
      }
    }
    for (String closer : List.of("-->", "*/", ":")) {
      if (text.endsWith(closer)) {
        return text.substring(0, text.length() - closer.length());
      }
    }
    for (String wrapper : WRAPPERS) {
      int width = wrapper.length();
      if (text.length() > 2 * width && text.startsWith(wrapper) && text.endsWith(wrapper)) {
        return text.substring(width, text.length() - width);
      }
    }
    String plain = text.startsWith("**") ? text.replace("**", "") : text;
    for (String label : LABELS) {
      if (plain.regionMatches(true, 0, label, 0, label.length())) {
        return plain.substring(label.length());
      }
    }
    int digits = 0;
    while (digits < text.length() && Character.isDigit(text.charAt(digits))) {
      digits++;
    }
    return digits > 0 && text.startsWith(". ", digits) ? text.substring(digits + 2) : text;
  }
}
