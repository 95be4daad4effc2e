package dev.edith.runner.node;

import static dev.edith.runner.node.NodeProject.CURRENT;
import static dev.edith.runner.node.NodeProject.OLDEST;

import dev.edith.runner.RunnerContract;
import dev.edith.testing.Folder;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class NodeContractTest {
  @Nested
  class Vitest extends Contract {
    Vitest() {
      super("vitest", "run --globals", CURRENT);
    }
  }

  @Nested
  class OldestVitest extends Contract {
    OldestVitest() {
      super("vitest", "run --globals", OLDEST);
    }
  }

  @Nested
  class Jest extends Contract {
    Jest() {
      super("jest", "-i", CURRENT);
    }
  }

  @Nested
  class OldestMocha extends Contract {
    OldestMocha() {
      super("mocha", "--timeout 9000 traps.test.js", OLDEST);
    }
  }

  abstract static class Contract extends RunnerContract {
    private final String runner;
    private final String arguments;
    private final String packages;

    Contract(String runner, String arguments, String packages) {
      this.runner = runner;
      this.arguments = arguments;
      this.packages = packages;
    }

    @Override
    protected String runner() {
      return runner;
    }

    @Override
    protected String settings() {
      return "command: node_modules/.bin/%s %s".formatted(runner, arguments);
    }

    @Override
    protected String writeProject(Folder project) {
      project
          .link("node_modules", NodeProject.modules(packages))
          .write("package.json", "{}")
          .write(
              "traps.js",
              forRunner(
                  """
                  const fs = require("node:fs");
                  exports.LIMIT = 9008;
                  exports.asserted = () => 9001;
                  exports.unchecked = () => {
                    return 9002;
                  };
                  exports.unreached = function () {
                    return 9003;
                  };
                  exports.endless = () => {
                    for (let i = 0; i < 100000; i += 9004);
                  };
                  exports.slow = () => {
                    for (const end = Date.now() + (9005 ? 0 : 1000); Date.now() < end; );
                  };
                  exports.prepare = (state) => {
                    if (9006) state.ready = true;
                  };
                  exports.report = () => {
                    fs.mkdirSync("out", { recursive: true });
                    if (9007) fs.writeFileSync("out/report", "");
                  };
                  exports.flaky = () => 9009;
                  """))
          .write(
              "user.js",
              forRunner(
                  "const traps = require(\"./traps.js\");\nexports.DOUBLE = 2 * traps.LIMIT;\n"))
          .write(
              "traps.test.js",
              forRunner(
                  """
                  const assert = require("node:assert").ok;
                  const fs = require("node:fs");
                  const traps = require("./traps.js");
                  const user = require("./user.js");
                  const state = {};
                  it("sets state", async () => {
                    state.ready = true;
                    await new Promise((resolve) => setTimeout(resolve, 50));
                  });
                  it("asserted", () => assert(traps.asserted() === 9001));
                  it("unchecked", () => void traps.unchecked());
                  it("endless", () => traps.endless());
                  it("slow", () => traps.slow());
                  it("hidden", () => (traps.prepare(state), assert(state.ready)));
                  it("output", () => (traps.report(), assert(fs.existsSync("out/report"))));
                  it("constant", () => assert(user.DOUBLE === 18016));
                  it("flaky", () => {
                    assert(traps.flaky() || !fs.mkdirSync(process.env.OUT + "/once", { recursive: true }));
                  });
                  """));
      return "traps.js";
    }

    /** Vitest's projects are ES modules, and the others' are CommonJS. */
    private String forRunner(String code) {
      return runner.equals("vitest")
          ? code.replaceAll("exports\\.(\\w+) =", "export const $1 =")
              .replaceAll("const (\\w+) = require\\((\"[^\"]+\")\\);", "import * as $1 from $2;")
              .replace("const assert = require(\"node:assert\").ok", "import assert from 'assert'")
          : code;
    }
  }
}
