package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import dev.edith.runner.junit.model.ForkReport;
import java.io.File;
import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Notes the classes, methods and files that one run uses. */
final class Tracer {
  private final LineCoverage coverage;
  private final ProjectClasses classes;
  private final Set<String> read = ConcurrentHashMap.newKeySet();

  Tracer(LineCoverage coverage, ProjectClasses classes) {
    this.coverage = coverage;
    this.classes = classes;
    coverage.drain();
    FileAccess.listen(path -> read.add(new File(path).getAbsolutePath()));
  }

  ForkReport.@Nullable Trace finish() {
    FileAccess.close();
    Map<String, BitSet> ran = coverage.drain();
    classes.loadedSources().forEach(source -> ran.putIfAbsent(source, new BitSet()));
    boolean whole = !ran.containsKey("") && !JvmState.startedProcess() && !Callbacks.changedJvm;
    return whole ? new ForkReport.Trace(ran, Set.copyOf(read)) : null;
  }
}
