package dev.edith.process;

import dev.edith.text.Sizes;

/** The bound that a run was stopped for passing. */
public record Excess(Resource resource, long limit) {
  /** What a run can take too much of, besides time. */
  public enum Resource {
    MEMORY,
    OUTPUT,
    DISK,
    PROCESSES
  }

  /** A clause such as "its memory passed the limit of 2 GiB". */
  public String describe() {
    String size = Sizes.format(limit);
    return switch (resource) {
      case MEMORY -> "its memory passed the limit of " + size + " (--memory)";
      case OUTPUT -> "its output passed the limit of " + size + " on one stream";
      case DISK -> "what it wrote to disk passed the limit of " + size;
      case PROCESSES -> "its processes passed the limit of " + limit;
    };
  }
}
