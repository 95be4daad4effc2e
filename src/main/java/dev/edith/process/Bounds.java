package dev.edith.process;

/** What the processes of one run may take together: bytes of memory and of disk, and a number. */
public record Bounds(long memory, long disk, long processes) {
  public static final Bounds NONE = new Bounds(Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE);
}
