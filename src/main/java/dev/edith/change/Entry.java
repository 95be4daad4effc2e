package dev.edith.change;

import dev.edith.text.Utf8;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a path holds, where that is something that a change can read and write. */
public sealed interface Entry {
  /** The content as Git stores it, which the caller must not alter. */
  byte[] bytes();

  /** The mode as Git stores it. */
  int gitMode();

  /** Whether this has at least half of the other's lines, which makes a rename for git too. */
  default boolean holdsMostOf(Entry other) {
    Set<String> lines = new HashSet<>(Utf8.decode(other.bytes()).lines().toList());
    lines.removeIf(String::isBlank);
    int all = lines.size();
    Utf8.decode(bytes()).lines().forEach(lines::remove);
    return all > 0 && 2 * lines.size() <= all;
  }

  /** A regular file, with its POSIX permission bits. */
  record File(@Override byte[] bytes, int mode) implements Entry {
    public static final int PLAIN = 0644;
    public static final int EXECUTABLE = 0755;

    public boolean isExecutable() {
      return (mode & 0100) != 0;
    }

    /** Sets the execute bit for whoever may read the file, or clears it for all. */
    public File withExecutable(boolean executable) {
      return new File(bytes, executable ? mode | 0100 | (mode & 0444) >> 2 : mode & ~0111);
    }

    @Override
    public int gitMode() {
      return isExecutable() ? 0100755 : 0100644;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof File file && mode == file.mode && Arrays.equals(bytes, file.bytes);
    }

    @Override
    public int hashCode() {
      return 31 * Arrays.hashCode(bytes) + mode;
    }
  }

  /** A symbolic link. */
  record Link(String target) implements Entry {
    @Override
    public byte[] bytes() {
      return Utf8.encode(target);
    }

    @Override
    public int gitMode() {
      return 0120000;
    }
  }

  /** The commit that a submodule is pinned to. Git stores it; on disk there is only a folder. */
  record Submodule(String commit) implements Entry {
    public static final String LABEL = "Subproject commit ";

    /** The line that stands for it in a diff. */
    @Override
    public byte[] bytes() {
      return Utf8.encode(LABEL + commit + "\n");
    }

    @Override
    public int gitMode() {
      return 0160000;
    }
  }
}
