package dev.edith.patch;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a patch may need to know of the repository that it goes to, beyond the files that it names.
 * A patch that simply fits asks next to nothing, so each answer may be slow.
 */
public interface Destination {
  /** Files that are in no repository, and at no path on the disk. */
  Destination NONE = new Destination() {};

  /** The repository that a {@code repo:} field selects. */
  default Destination named(String repo) {
    return this;
  }

  /** An absolute path as a path from the top, or unchanged if it leads elsewhere. */
  default String relative(String absolute) {
    return absolute;
  }

  /** The path from the top to the user's current folder; empty if that is the top. */
  default String currentFolder() {
    return "";
  }

  /** The paths of the files, for suggesting one. */
  default List<String> files() {
    return List.of();
  }

  /** The content of the blob with this id, which may be abbreviated, if the repository has it. */
  default byte @Nullable [] blob(String id) {
    return null;
  }

  /** Makes a blob known to {@link #blob}, as a later patch of the series may start from it. */
  default void remember(String id, byte[] blob) {}

  /** The environment in which git is asked about a mail. */
  default Map<String, String> environment() {
    return System.getenv();
  }

  /** Whether a switch of Git's configuration is on. */
  default boolean isOn(String key) {
    return false;
  }
}
