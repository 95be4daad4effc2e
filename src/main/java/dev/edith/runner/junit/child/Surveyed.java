package dev.edith.runner.junit.child;

import dev.edith.runner.junit.model.ForkRequest;
import dev.edith.runner.junit.model.ForkSetup;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a child keeps of its survey, also for the children after it.
 *
 * @param setups one for each suite
 * @param tests in the order by which the protocol numbers them
 * @param classFiles for each source that the child can compile as the build does
 */
record Surveyed(List<ForkSetup> setups, List<Test> tests, Map<String, List<String>> classFiles)
    implements Serializable {
  /** {@code staticState} names the classes whose changeable static fields it uses. */
  record Test(int suite, ForkRequest.Pick pick, Set<String> staticState) implements Serializable {
    /** Whether it is the test of that id, or lies in the container of that id. */
    boolean isWithin(String id) {
      return pick.id().equals(id) || pick.id().startsWith(id + "/") || pick.root().equals(id);
    }
  }
}
