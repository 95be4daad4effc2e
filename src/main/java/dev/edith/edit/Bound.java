package dev.edith.edit;

/** AFTER and BEFORE, which confine the later instructions of a section to one side of a line. */
record Bound(boolean isAfter, LinePattern pattern) implements EditInstruction {
  @Override
  public void applyTo(EditTarget target) {
    int index = pattern.find(isAfter ? "AFTER" : "BEFORE", target, 1).get(0).index();
    if (isAfter) {
      target.confineBelow(index);
    } else {
      target.confineAbove(index);
    }
  }
}
