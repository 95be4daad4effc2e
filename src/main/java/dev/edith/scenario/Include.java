package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An {@code include} section.
 *
 * @param name what messages call the file
 * @param input the input folder meanwhile, if it changes
 */
record Include(
    Location at, String name, Path file, @Nullable Path input, String title, boolean fresh)
    implements Section {

  static Section read(SectionHeader header) {
    List<Cursor.Value> items = header.items(1, 2);
    Cursor.Value path = items.get(0);
    Path input = items.size() > 1 ? header.resolve(items.get(1)) : null;
    String title = header.cursor().value().text();
    header.cursor().nextLine();
    for (String extension : List.of("", ".scenario", ".clib")) {
      Path file = Path.of(header.resolve(path) + extension);
      if (Files.isRegularFile(file)) {
        String name = header.nameOf(path.text() + extension);
        return new Include(header.at(), name, file, input, title, header.marked());
      }
    }
    throw new Problem(
            Problem.Kind.MISSING_INPUT, header.nameOf(path.text()) + " is no scenario file")
        .at(path.at())
        .hint("Name a file relative to this one; its extension may be left out.");
  }

  @Override
  public void addTo(StepList list) {
    list.include(this);
  }
}
