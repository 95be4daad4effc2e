package dev.edith.edit;

import dev.edith.regex.Template;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to make a line from one that matched: what is kept of its start, an extra, and a body.
 *
 * @param template stands in for the extra, after a regular expression
 * @param body null keeps the matched line's body and tail
 */
record NewLine(
    boolean keepsIndent,
    boolean keepsPrefix,
    String extra,
    @Nullable Template template,
    @Nullable String body) {

  String from(LinePattern.Found found) {
    StringBuilder line = new StringBuilder();
    line.append(keepsIndent ? found.indent() : "").append(keepsPrefix ? found.prefix() : "");
    line.append(template == null ? extra : template.expand(Objects.requireNonNull(found.groups())));
    return line.append(body == null ? found.bodyAndTail() : body).toString();
  }
}
