package dev.edith.process;

import java.time.Duration;

/**
 * What a run took. It is sampled, so one that ends within a tenth of a second shows only its time.
 *
 * @param unloaded the wall time without the waits for a CPU
 * @param memory the peak, in bytes
 * @param disk the most that the free space fell meanwhile, in bytes
 * @param processes the most at one time
 */
public record Usage(Duration wall, Duration unloaded, long memory, long disk, int processes) {
  public static final Usage NONE = new Usage(Duration.ZERO, Duration.ZERO, 0, 0, 0);

  /** The usage of this run followed by another. */
  public Usage then(Usage next) {
    return new Usage(
        wall.plus(next.wall),
        unloaded.plus(next.unloaded),
        Math.max(memory, next.memory),
        Math.max(disk, next.disk),
        Math.max(processes, next.processes));
  }
}
