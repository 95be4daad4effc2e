package dev.edith.scenario;

import dev.edith.text.Source;
import java.nio.file.Path;
import java.util.List;

/**
 * One parsed file, with its includes not yet expanded.
 *
 * @param size how many sections it has once they are
 * @param depth how deep its includes nest
 */
record ScenarioFile(Path path, Source source, List<Section> sections, long size, int depth) {}
