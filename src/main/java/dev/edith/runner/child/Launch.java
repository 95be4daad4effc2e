package dev.edith.runner.child;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * How to start the child that runs the tests, and how far it stands in for the real thing.
 *
 * @param environment all of the child's variables
 * @param tests the names of the tests that the real command ran, without those that it skipped
 * @param builds whether the child stands in for {@code build:}; if not, the real build runs first
 * @param whyRealBuild why a child that could compile does not stand in for this build, or empty
 * @param whySurvivorsNeedCommand what besides these tests decides the command's exit code, such as
 *     a linter or a coverage threshold, or empty
 */
public record Launch(
    List<String> command,
    Path folder,
    Map<String, String> environment,
    List<String> tests,
    boolean builds,
    String whyRealBuild,
    String whySurvivorsNeedCommand) {}
