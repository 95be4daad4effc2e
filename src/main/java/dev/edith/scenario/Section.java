package dev.edith.scenario;

/** A section is parsed once, but takes effect wherever its file is included. */
interface Section {
  void addTo(StepList list);
}
