package dev.edith.runner.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeCommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          true  # npx --no-install jest -i                  #
          true  # cd app && CI=1 node_modules/.bin/jest     #
          true  # node --expose-gc node_modules/jest/bin/jest.js #
          true  # pnpm exec jest                            #
          false # npx jest && npx eslint .                  #
          false # npx jest || true                          #
          false # ./scripts/jest                            #
          false # node scripts/jest.js                      #
          false # make test                                 #
          true  # npm test -- --bail                        # "test": "jest"
          true  # npm run -s test                           # "test": "cross-env TZ=UTC jest"
          true  # yarn test --bail                          # "test": "jest"
          true  # npm test --workspace=@my/app              # "test": "jest"
          true  # pnpm -C ./packages/app test               # "test": "jest"
          true  # yarn workspace @my/app test               # "test": "jest"
          false # pnpm --filter @my/app... test             # "test": "jest"
          false # npm test -w @my/app -w @my/core           # "test": "jest"
          false # npm test --workspaces                     # "test": "jest"
          false # npm run all                               # "test": "jest", "all": "tsc; npm t"
          false # npm test                                  # "test": "tsc && jest"
          false # npm test                                  # "test": "jest", "pretest": "tsc"
          false # npm test                                  # "test": "jest", "posttest": "tsc"
          """)
  void itKnowsWhetherACommandOnlyRunsTheTests(
      boolean expected, String command, String scripts, @TempDir Path folder) throws IOException {
    Path manifest = Files.createDirectories(folder.resolve("packages/app")).resolve("package.json");
    Files.writeString(manifest, "\uFEFF{\"scripts\": {" + (scripts == null ? "" : scripts) + "}}");
    Map<String, String> environment =
        Map.of(
            "npm_lifecycle_event",
            "test",
            "npm_package_json",
            manifest.toString(),
            "npm_package_name",
            "@my/app");
    assertThat(new NodeCommand("jest", environment).onlyTests(command)).isEqualTo(expected);
  }
}
