package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.model.ForkRequest;
import java.util.List;

/** One version of JUnit. It loads the tests through the thread's context class loader. */
interface Driver {
  void runWholeSuite();

  /** JUnit decides the order among these tests. */
  void run(List<ForkRequest.Pick> tests);
}
