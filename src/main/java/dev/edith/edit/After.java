package dev.edith.edit;

/** Confines the later instructions of a section to the text below a line. */
record After(LinePattern pattern) implements EditInstruction {
  @Override
  public void applyTo(EditTarget target) {
    target.confineBelow(pattern.find("AFTER", target, 1).get(0).index());
  }
}
