package dev.edith.patch;

import dev.edith.text.Problem;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How patches are read and placed.
 *
 * @param exact whether to forbid loose matches
 * @param recount whether a diff is known to be whole, whatever its headers count
 * @param threeWay whether to merge where a diff's index line names another blob than the file
 * @param strip how many leading folders each path loses; {@link #GUESS} leaves it to the format
 * @param directory the folder that each path is put in, or empty
 * @param commits false if no commit will be made, so that author and date do not matter
 * @param refusesDoubts false to only warn of an edit that may repeat, or that holds a placeholder
 */
public record PatchOptions(
    boolean exact,
    boolean recount,
    boolean reverse,
    boolean threeWay,
    int strip,
    String directory,
    boolean commits,
    boolean refusesDoubts,
    Destination destination) {
  public static final int GUESS = -1;

  public static PatchOptions of(boolean exact, boolean refusesDoubts) {
    return new PatchOptions(
        exact, false, false, false, GUESS, "", true, refusesDoubts, Destination.NONE);
  }

  /** The path from the top of the tree, for one that a patch gives. */
  public String path(String written) {
    return placed(strip > 0 ? stripped(written, strip) : written);
  }

  /** Likewise, for a path that has already lost its prefix. */
  public String placed(String path) {
    if (path.startsWith("/")) {
      return destination.relative(path);
    }
    return directory.isEmpty() ? path : directory + "/" + path;
  }

  /** The path without its first folders, as {@code patch -p} counts them. */
  public static String stripped(String path, int folders) {
    Matcher prefix = Pattern.compile("(?:[^/]*+/++){" + folders + "}").matcher(path);
    if (!prefix.lookingAt()) {
      throw new Problem(Problem.Kind.SYNTAX, "-p strips more folders than " + path + " has")
          .hint("Give -p a lower number.");
    }
    return path.substring(prefix.end());
  }

  /** The options for a patch whose {@code repo:} field has this value. */
  public PatchOptions forRepo(@Nullable String repo) {
    Destination named = repo == null ? destination : destination.named(repo);
    return new PatchOptions(
        exact, recount, reverse, threeWay, strip, directory, commits, refusesDoubts, named);
  }
}
