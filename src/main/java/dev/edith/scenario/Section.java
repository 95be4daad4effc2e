package dev.edith.scenario;

/** A section is parsed once, but takes effect wherever its file is included. */
@FunctionalInterface
interface Section {
  void addTo(StepList list);
}
