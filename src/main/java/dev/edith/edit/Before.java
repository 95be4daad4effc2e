package dev.edith.edit;

/** Confines the later instructions of a section to the text above a line. */
record Before(LinePattern pattern) implements EditInstruction {
  @Override
  public void applyTo(EditTarget target) {
    target.confineAbove(pattern.find("BEFORE", target, 1).get(0).index());
  }
}
