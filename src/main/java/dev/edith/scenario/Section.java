package dev.edith.scenario;

/**
 * A parsed section. A file is parsed once, but its sections take effect wherever it is included.
 */
@FunctionalInterface
interface Section {
  void addTo(StepList list);
}
