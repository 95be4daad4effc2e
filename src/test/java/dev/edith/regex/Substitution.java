package dev.edith.regex;

import dev.edith.text.Location;

/** The arguments of Python's {@code re.sub}. */
record Substitution(String pattern, String replacement, String text) {
  static final Location AT = new Location("test", 1, 1, "");

  String result() {
    PythonRegex regex = PythonRegex.compile(pattern, AT);
    Template template = regex.template(replacement, AT);
    PythonRegex.Search search = regex.matchesIn(text);
    StringBuilder out = new StringBuilder();
    int end = 0;
    for (var match = search.next(); match != null; match = search.next()) {
      out.append(text, end, match.start()).append(template.expand(match));
      end = match.end();
    }
    return out.append(text, end, text.length()).toString();
  }
}
