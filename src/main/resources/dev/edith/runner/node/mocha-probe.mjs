import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { firstInUse, testNamer } from "./recording.mjs";

/** @type {import("./probe.mjs").Watch} */
export async function watch(record, script) {
  const [, folder] = script.match(/^(.*\/node_modules\/mocha)\/(bin|lib\/cli)\//) ?? [];
  if (!folder) {
    return;
  }
  const library = pathToFileURL(`${folder}/index.js`).href;
  const { version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const { prototype } = (await import(library)).default;
  const run = prototype.run;
  prototype.run = function (/** @type {unknown} */ done) {
    // A test may run a Mocha of its own.
    prototype.run = run;
    const invocation = record(library, version);
    const { grep, parallel, passOnFailingTestSuite } = this.options;
    invocation.options = { ...this.options, grep: grep && String(grep), files: this.files };
    // All its files share one process and one tree of suites.
    invocation.files = [{ path: "", project: "" }];
    invocation.unsupported ??= firstInUse({
      "--parallel": parallel,
      "--pass-on-failing-test-suite": passOnFailingTestSuite,
    });
    const nameOf = namesIn(this.suite, invocation.folder);
    const runner = run.call(this, done);
    return runner.on("pass", (/** @type {any} */ test) => invocation.tests.push(nameOf(test)));
  };
}

/**
 * Names the tests by their place in the whole tree, so that any may be left out.
 *
 * @param {import("mocha").Suite} root
 * @param {string} folder
 * @returns {(test: any) => string}
 */
export function namesIn(root, folder) {
  const next = testNamer("");
  const names = new WeakMap();
  /** @param {import("mocha").Test} test */
  const name = (test) => {
    if (!names.has(test)) {
      names.set(test, next([relative(folder, test.file ?? folder), ...test.titlePath()]));
    }
    return names.get(test);
  };
  root.eachTest(name);
  return (test) => name(test.retriedTest() ?? test);
}
