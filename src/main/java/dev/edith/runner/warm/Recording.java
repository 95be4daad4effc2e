package dev.edith.runner.warm;

import dev.edith.scenario.Setup;
import java.nio.file.Path;
import java.util.Map;

/**
 * A baseline that ran with a probe.
 *
 * @param scratch where the probe lies and has written, and where the child may keep its own files
 * @param root the top of the working copy
 * @param environment of the command, with the scenario's variables and without the probe's
 */
public record Recording(Path scratch, Path root, Map<String, String> environment, Setup setup) {}
