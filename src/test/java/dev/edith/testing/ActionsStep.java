package dev.edith.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A step of a GitHub Actions job, read back by the runner's rules. */
public final class ActionsStep {
  private static final Pattern COMMAND = Pattern.compile("^[\\s\\p{Z}\\u0085]*::.*::|##\\[.*]");
  private static final String STOP = "::stop-commands::";

  private final Folder folder;

  /** Makes the folder the workspace of a job. */
  public ActionsStep(Folder folder) {
    this.folder = folder;
    folder.environment.put("GITHUB_ACTIONS", "true");
    folder.environment.put("GITHUB_WORKSPACE", folder.path.toString());
    folder.environment.put("GITHUB_STEP_SUMMARY", folder.path.resolveSibling("summary") + "");
    folder.environment.put("GITHUB_OUTPUT", folder.path.resolveSibling("output") + "");
  }

  /** The lines of one stream that the runner would obey. Commands must be on again at its end. */
  public static List<String> commands(String stream) {
    var obeyed = new ArrayList<String>();
    String resume = null;
    for (String line : stream.lines().toList()) {
      if (resume != null) {
        resume = line.equals(resume) ? null : resume;
      } else if (line.startsWith(STOP)) {
        resume = "::" + line.substring(STOP.length()) + "::";
      } else if (COMMAND.matcher(line).find()) {
        obeyed.add(line);
      }
    }
    assertThat(resume).as("the line that is still awaited").isNull();
    return obeyed;
  }

  public String summary() {
    return folder.read("../summary");
  }

  public Map<String, String> outputs() {
    var outputs = new LinkedHashMap<String, String>();
    var lines = folder.read("../output").lines().iterator();
    while (lines.hasNext()) {
      String[] header = lines.next().split("<<");
      var value = new ArrayList<String>();
      for (String line; !(line = lines.next()).equals(header[1]); ) {
        value.add(line);
      }
      outputs.put(header[0], String.join("\n", value));
    }
    return outputs;
  }
}
