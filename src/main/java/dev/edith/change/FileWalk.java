package dev.edith.change;

import static java.nio.file.FileVisitResult.CONTINUE;
import static java.nio.file.FileVisitResult.SKIP_SUBTREE;

import dev.edith.text.Io;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.io.file.AccumulatorPathVisitor;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.io.filefilter.TrueFileFilter;

/** Searches a folder on disk. */
public final class FileWalk {
  /** All but folders, sorted. It follows no link, and enters the folders that pass the test. */
  public static List<Path> files(Path start, Predicate<Path> enter) {
    AccumulatorPathVisitor visitor =
        AccumulatorPathVisitor.withLongCounters(
            TrueFileFilter.INSTANCE,
            (folder, unused) -> enter.test(folder) ? CONTINUE : SKIP_SUBTREE);
    return Io.get(
        "search " + start,
        () -> PathUtils.visitFileTree(visitor, start).getFileList().stream().sorted().toList());
  }
}
