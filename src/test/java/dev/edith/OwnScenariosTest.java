package dev.edith;

import dev.edith.junit.Scenarios;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

class OwnScenariosTest {
  @TestFactory
  Stream<DynamicNode> scenarios() {
    return Scenarios.in(Path.of("scenarios"));
  }
}
