package dev.edith.result;

/** Part {@code index} of {@code count}, counted from 1. */
public record Shard(int index, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  /** Whether the unit of work with this number, from 0, is dealt to this shard. */
  public boolean owns(int unit) {
    return unit % count == index - 1;
  }

  @Override
  public String toString() {
    return index + "/" + count;
  }
}
